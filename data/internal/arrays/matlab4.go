package arrays

import (
	"encoding/binary"

	"reproduce/data/internal/source"
)

// version4 reads matrices that each follow five integers: type, rows, columns, whether complex, and the name's length.
func (p *matParser) version4(raw []byte) error {
	const headerBytes, bigEndian = 20, 1000
	const numeric, text = 0, 1 // the type's last digit
	precisions := []uint32{9, 7, 5, 3, 4, 2}
	for len(raw) > 0 {
		if len(raw) < headerBytes {
			return errDamaged
		}
		if p.order = binary.LittleEndian; p.order.Uint32(raw) >= bigEndian {
			p.order = binary.BigEndian
		}
		field := func(i int) int { return int(int32(p.order.Uint32(raw[4*i:]))) }
		code, parts, nameBytes := field(0)%bigEndian, field(3)+1, field(4)
		if code < 0 || code/10 >= len(precisions) || parts < 1 || parts > 2 || nameBytes < 0 || nameBytes > len(raw)-headerBytes {
			return errDamaged
		}
		v := variable{name: source.CString(raw[headerBytes:][:nameBytes]), rows: field(1), columns: field(2), number: storedAs[precisions[code/10]], raw: raw[headerBytes+nameBytes:]}
		if v.number.Order = p.order; v.checkLength() != nil || parts*v.size()*v.number.Bytes > len(v.raw) {
			return errDamaged
		}
		if raw = v.raw[parts*v.size()*v.number.Bytes:]; code%10 == numeric && parts == 1 {
			p.found = append(p.found, v)
		} else if code%10 == text && v.size() > 0 && v.size() <= maxTextBytes {
			p.found = append(p.found, v.asText())
		}
		if len(p.found) > maxVariables {
			return errTooManyVariables
		}
	}
	return nil
}
