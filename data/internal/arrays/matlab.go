package arrays

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	"reproduce/data/internal/source"
	"reproduce/data/internal/tabular"
)

// The types of data element and classes of array in MathWorks' "MAT-File Format".
const (
	matrixType     = 14
	compressedType = 15
	utf8Type       = 16

	cellClass, structClass, charClass = 1, 2, 4
	firstNumericClass                 = 6
	lastNumericClass                  = 15
	complexFlag                       = 0x800

	matHeaderBytes = 128
	tagBytes       = 8
	hdf5Version    = 0x200
	maxVariables   = 100_000
	maxDepth       = 16
	maxTextBytes   = 64 << 10
)

// storedAs gives the numeric element types; 17 and 18 are UTF-16 and UTF-32.
var storedAs = map[uint32]source.Number{
	1: {Class: 'i', Bytes: 1}, 2: {Class: 'u', Bytes: 1}, 3: {Class: 'i', Bytes: 2}, 4: {Class: 'u', Bytes: 2},
	5: {Class: 'i', Bytes: 4}, 6: {Class: 'u', Bytes: 4}, 7: {Class: 'f', Bytes: 4}, 9: {Class: 'f', Bytes: 8},
	12: {Class: 'i', Bytes: 8}, 13: {Class: 'u', Bytes: 8}, 17: {Class: 'u', Bytes: 2}, 18: {Class: 'u', Bytes: 4},
}

var (
	errDamaged          = errors.New("the MAT-file is damaged or cut short")
	errTooManyVariables = fmt.Errorf("it holds more than the limit of %d variables, cells and fields", maxVariables)
)

// OpenMATLAB reads a MAT-file of version 4, or of level 5, which versions 5 to 7 write.
func OpenMATLAB(path string, o tabular.Options) (*source.File, error) {
	raw, err := source.ReadFile(path, source.MaxArrayBytes)
	if err != nil {
		return nil, err
	}
	p := new(matParser)
	if len(raw) >= 4 && bytes.IndexByte(raw[:4], 0) >= 0 {
		err = p.version4(raw)
	} else {
		err = p.level5(raw)
	}
	if err != nil {
		return nil, err
	}
	return p.found.open("MATLAB", o)
}

type matParser struct {
	order  binary.ByteOrder
	arrays int
	found  variables
}

func (p *matParser) level5(raw []byte) error {
	if len(raw) < matHeaderBytes {
		return errDamaged
	}
	switch string(raw[matHeaderBytes-2 : matHeaderBytes]) {
	case "IM":
		p.order = binary.LittleEndian
	case "MI":
		p.order = binary.BigEndian
	default:
		return errDamaged
	}
	if p.order.Uint16(raw[matHeaderBytes-4:]) == hdf5Version {
		return errors.New("MATLAB 7.3 files are not read; in MATLAB, load it and run save('name.mat', '-v7')")
	}
	if err := p.checkClaim(raw[matHeaderBytes:]); err != nil {
		return err
	}
	for file := (&elements{p.order, raw[matHeaderBytes:], nil}); len(file.rest) >= tagBytes; {
		kind, body := file.next()
		if kind == compressedType {
			packed, inner, size, err := p.openCompressed(body)
			if err == nil {
				body, err = unpack(packed, size)
			}
			kind, file.err = inner, err
		}
		if file.err == nil && kind == matrixType {
			file.err = p.matrix(body, "", "", 0)
		}
		if file.err != nil {
			return file.err
		}
	}
	return nil
}

// openCompressed unpacks only the tag of the one element that a compressed element holds.
func (p *matParser) openCompressed(body []byte) (rest io.Reader, kind uint32, size int64, err error) {
	var tag [tagBytes]byte
	if rest, err = zlib.NewReader(bytes.NewReader(body)); err == nil {
		_, err = io.ReadFull(rest, tag[:])
	}
	if err != nil {
		return nil, 0, 0, errDamaged
	}
	return rest, p.order.Uint32(tag[:]), int64(p.order.Uint32(tag[4:])), nil
}

// checkClaim refuses a file whose compressed elements declare too much between them.
func (p *matParser) checkClaim(raw []byte) error {
	var total claim
	file := &elements{order: p.order, rest: raw}
	for count := 0; len(file.rest) >= tagBytes && file.err == nil; count++ {
		if count > maxVariables {
			return errTooManyVariables
		}
		if kind, body := file.next(); kind == compressedType {
			_, _, size, err := p.openCompressed(body)
			file.err = cmp.Or(err, total.add(float64(size), float64(len(body))))
		}
	}
	return file.err
}

// elements cuts tagged data elements from bytes, and remembers the first fault.
type elements struct {
	order binary.ByteOrder
	rest  []byte
	err   error
}

func (e *elements) next() (kind uint32, body []byte) {
	if e.err != nil || len(e.rest) < 8 {
		e.err = errDamaged
		return 0, nil
	}
	kind = e.order.Uint32(e.rest)
	from, size := 8, int64(e.order.Uint32(e.rest[4:]))
	if kind>>16 != 0 { // Up to four bytes share a word with their tag.
		from, size, kind = 4, int64(kind>>16), kind&0xffff
	}
	end := int64(from) + size
	if end > int64(len(e.rest)) {
		e.err = errDamaged
		return 0, nil
	}
	if body = e.rest[from:end]; kind != compressedType {
		end = min((end+7)/8*8, int64(len(e.rest)))
	}
	e.rest = e.rest[end:]
	return kind, body
}

func (e *elements) integers() []int {
	_, body := e.next()
	values := make([]int, min(len(body)/4, 64))
	for i := range values {
		values[i] = int(int32(e.order.Uint32(body[4*i:])))
	}
	return values
}

// matrix adds an array, or those inside it. An array in a cell or a struct has no name of its own.
func (p *matParser) matrix(body []byte, scope, name string, depth int) error {
	if p.arrays++; p.arrays > maxVariables {
		return errTooManyVariables
	}
	e := &elements{order: p.order, rest: body}
	flags := e.integers()
	if len(flags) == 0 || flags[0]&0xff > lastNumericClass || flags[0]&complexFlag != 0 || depth > maxDepth {
		return nil // empty, an object, or complex
	}
	v := variable{scope: scope, name: name}
	isMatrix := v.shape(e.integers())
	if _, own := e.next(); depth == 0 {
		v.name = source.CString(own)
	}
	switch class := flags[0] & 0xff; {
	case e.err != nil, !isMatrix, v.name == "": // MATLAB keeps its objects' insides in a nameless array.
	case v.rows < 0 || v.columns < 0:
		return errDamaged
	case class == cellClass:
		return p.cells(e, v, depth)
	case class == structClass:
		return p.fields(e, v, depth)
	case class == charClass || class >= firstNumericClass:
		return p.values(e, v, class == charClass)
	}
	return e.err
}

func (p *matParser) values(e *elements, v variable, isText bool) error {
	var kind uint32
	if kind, v.raw = e.next(); kind == utf8Type && len(v.raw) <= maxTextBytes {
		kind, v.raw = 18, utf32(v.raw, p.order)
	}
	v.number = storedAs[kind]
	v.number.Order = p.order
	switch ok := v.number.Valid() && v.checkLength() == nil; {
	case isText && (!ok || v.size() == 0 || v.size() > maxTextBytes):
		return nil
	case !ok:
		return errDamaged
	case isText:
		v = v.asText()
	}
	p.found = append(p.found, v)
	return nil
}

// asText reads each row of character codes as a line.
func (v variable) asText() variable {
	lines := variable{scope: v.scope, name: v.name}
	for row := range v.rows {
		line := make([]rune, v.columns)
		for i := range line {
			line[i] = rune(v.element(row + i*v.rows))
		}
		lines.text = append(lines.text, strings.Trim(string(line), " \x00"))
	}
	return lines
}

func utf32(utf8 []byte, order binary.ByteOrder) []byte {
	runes := bytes.Runes(utf8)
	wide := make([]byte, 4*len(runes))
	for i, r := range runes {
		order.PutUint32(wide[4*i:], uint32(r))
	}
	return wide
}

// cells adds each cell. Cells that all hold text make one list.
func (p *matParser) cells(e *elements, v variable, depth int) error {
	first := len(p.found)
	for i := 0; i < v.size() && e.err == nil; i++ {
		if _, body := e.next(); e.err == nil {
			e.err = p.matrix(body, v.scope, fmt.Sprintf("%s{%d}", v.name, i+1), depth+1)
		}
	}
	list := variable{scope: v.scope, name: v.name}
	for _, cell := range p.found[first:] {
		if len(cell.text) != 1 {
			return e.err
		}
		list.text = append(list.text, cell.text[0])
	}
	p.found = append(p.found[:first], list)
	return e.err
}

func (p *matParser) fields(e *elements, v variable, depth int) error {
	width := e.integers()
	_, names := e.next()
	if len(width) != 1 || width[0] <= 0 || len(names) < width[0] {
		return e.err
	}
	for i := 0; i < v.size() && e.err == nil; i++ {
		scope := v.scope + v.name + "."
		if v.size() > 1 {
			scope = fmt.Sprintf("%s%s(%d).", v.scope, v.name, i+1)
		}
		for rest := names; len(rest) >= width[0] && e.err == nil; rest = rest[width[0]:] {
			if _, body := e.next(); e.err == nil {
				e.err = p.matrix(body, scope, source.CString(rest[:min(width[0], 64)]), depth+1)
			}
		}
	}
	return e.err
}
