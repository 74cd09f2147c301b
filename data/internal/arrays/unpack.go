package arrays

import (
	"errors"
	"fmt"
	"io"

	"reproduce/data/internal/source"
)

// Deflate packs no tighter than 258 bytes in two bits (RFC 1951).
const mostExpansion = 1032

// claim adds up the sizes that a file's compressed parts declare, before any is unpacked.
type claim struct{ bytes float64 }

func (c *claim) add(declaredBytes, packedBytes float64) error {
	if c.bytes += declaredBytes; c.bytes > source.MaxArrayBytes {
		return fmt.Errorf("its arrays would unpack to %.0f MiB or more, which is over the limit of %d MiB; save the recording to a file of its own, or in parts",
			c.bytes/(1<<20), source.MaxArrayBytes>>20)
	}
	if declaredBytes > mostExpansion*packedBytes {
		return fmt.Errorf("its compressed data is damaged or cut short: %.0f bytes cannot hold the %.0f that they declare", packedBytes, declaredBytes)
	}
	return nil
}

// unpack reads the bytes that were declared, and on to the stream's end, where its checksum is.
func unpack(r io.Reader, declaredBytes int64) ([]byte, error) {
	const mostPadding = 64 << 10
	raw := make([]byte, declaredBytes)
	_, err := io.ReadFull(r, raw)
	if err == nil {
		if _, err = io.CopyN(io.Discard, r, mostPadding); err == nil {
			err = fmt.Errorf("it runs on past the %d bytes that it declares", declaredBytes)
		} else if errors.Is(err, io.EOF) {
			return raw, nil
		}
	}
	return nil, fmt.Errorf("its compressed data is damaged or cut short: %w", err)
}
