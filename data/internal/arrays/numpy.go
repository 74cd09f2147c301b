package arrays

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"codeberg.org/sbinet/npyio/npy"

	"reproduce/data/internal/source"
	"reproduce/data/internal/tabular"
)

// NumPyMagic starts a .npy file.
const NumPyMagic = "\x93NUMPY"

// OpenNumPy reads a .npy file.
func OpenNumPy(path string, o tabular.Options) (*source.File, error) {
	raw, err := source.ReadFile(path, source.MaxArrayBytes)
	if err != nil {
		return nil, err
	}
	v, err := parseNumPy(raw)
	if err != nil {
		return nil, err
	}
	return variables{v}.open("NumPy", o)
}

// OpenNumPyArchive reads the named arrays of a .npz file.
func OpenNumPyArchive(path string, fileBytes int64, o tabular.Options) (*source.File, error) {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return nil, err
	}
	defer source.Close(archive)
	if len(archive.File) > maxVariables {
		return nil, errTooManyVariables
	}
	var all variables
	var total claim
	for _, member := range archive.File {
		if err := total.add(float64(member.UncompressedSize64), float64(min(member.CompressedSize64, uint64(fileBytes)))); err != nil {
			return nil, err
		}
	}
	for _, member := range archive.File {
		r, err := member.Open()
		if err != nil {
			return nil, err
		}
		raw, err := unpack(r, int64(member.UncompressedSize64))
		source.Close(r)
		if err != nil {
			return nil, err
		}
		v, err := parseNumPy(raw)
		if v.name = strings.TrimSuffix(member.Name, ".npy"); err == nil {
			all = append(all, v)
		} else if !errors.Is(err, errNotNumbers) {
			return nil, fmt.Errorf("%s: %w", member.Name, err)
		}
	}
	return all.open("NumPy", o)
}

var (
	numPyType     = regexp.MustCompile(`^'?([<>|=])([iuf])(\d)'?$`)
	errNotNumbers = errors.New("the array does not hold plain numbers in one or two dimensions; save it with np.save(path, np.asarray(x, float))")
	errBadHeader  = errors.New("the NumPy header is damaged")
)

func parseNumPy(raw []byte) (variable, error) {
	header, samples, err := numPyHeader(raw)
	if err != nil {
		return variable{}, err
	}
	m := numPyType.FindStringSubmatch(header.Descr.Type)
	if m == nil {
		return variable{}, errNotNumbers
	}
	v := variable{byRow: !header.Descr.Fortran, raw: samples, number: source.Number{Class: m[2][0], Bytes: int(m[3][0] - '0'), Order: binary.LittleEndian}}
	if m[1] == ">" {
		v.number.Order = binary.BigEndian
	}
	if !v.number.Valid() || !v.shape(header.Descr.Shape) {
		return variable{}, errNotNumbers
	}
	return v, v.checkLength()
}

// numPyHeader guards npyio, which trusts the header's length and panics on a malformed one.
func numPyHeader(raw []byte) (header npy.Header, samples []byte, err error) {
	const version, length = len(NumPyMagic), len(NumPyMagic) + 2
	if len(raw) < length+4 || raw[version] > 1 && int64(binary.LittleEndian.Uint32(raw[length:])) > int64(len(raw)) {
		return header, nil, errBadHeader
	}
	if raw[version] == 3 { // It is version 2 with its header in UTF-8, and npyio knows only that.
		raw[version] = 2
	}
	defer func() {
		if recover() != nil {
			err = errBadHeader
		}
	}()
	rest := bytes.NewReader(raw)
	r, err := npy.NewReader(rest)
	if err != nil {
		return header, nil, fmt.Errorf("%w: %w", errBadHeader, err)
	}
	return r.Header, raw[len(raw)-rest.Len():], nil
}

// shape takes the sides that are longer than 1, and reports whether there are at most two.
func (v *variable) shape(sides []int) bool {
	v.rows, v.columns = 1, 1
	if len(sides) == 2 {
		v.rows, v.columns = sides[0], sides[1]
		return true
	}
	for _, side := range sides {
		switch {
		case side == 1:
		case v.rows == 1:
			v.rows = side
		case v.columns == 1:
			v.columns = side
		default:
			return false
		}
	}
	return true
}

func (v variable) checkLength() error {
	if promised, held := float64(v.rows)*float64(v.columns), len(v.raw)/v.number.Bytes; v.rows < 0 || v.columns < 0 || promised > float64(held) {
		return fmt.Errorf("the header promises %.0f values, but the file holds %d; it may be an unfinished copy", promised, held)
	}
	return nil
}
