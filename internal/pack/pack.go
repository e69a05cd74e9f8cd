// Package pack writes and reads the compact form in which instances and
// solutions are stored: a sequence of variable-length integers and strings.
package pack

import (
	"encoding/binary"
	"errors"
)

// Writer accumulates packed values.
type Writer []byte

// Int appends a whole number. Numbers below 128 take one byte, negative ones ten.
func (w *Writer) Int(value int64) { *w = binary.AppendUvarint(*w, uint64(value)) }

// Count appends a length or an index.
func (w *Writer) Count(value int) { w.Int(int64(value)) }

// Text appends a string.
func (w *Writer) Text(text string) {
	w.Count(len(text))
	*w = append(*w, text...)
}

// Reader reads what a Writer wrote. After an error it returns zero values.
type Reader struct {
	rest    []byte
	damaged bool
}

// NewReader reads from data, which it does not modify.
func NewReader(data []byte) *Reader { return &Reader{rest: data} }

// Int reads a whole number.
func (r *Reader) Int() int64 {
	value, size := binary.Uvarint(r.rest)
	if size <= 0 {
		r.fail()
		return 0
	}
	r.rest = r.rest[size:]
	return int64(value)
}

// Index reads a whole number from 0 to limit-1.
func (r *Reader) Index(limit int) int {
	value := r.Int()
	if value < 0 || value >= int64(limit) {
		r.fail()
		return 0
	}
	return int(value)
}

// Count reads the length of a list whose elements take a byte or more each, so
// that damaged data cannot ask for a huge allocation.
func (r *Reader) Count() int {
	count := r.Index(len(r.rest))
	if count > len(r.rest) {
		r.fail()
		return 0
	}
	return count
}

// Text reads a string.
func (r *Reader) Text() string {
	size := r.Count()
	text := string(r.rest[:size])
	r.rest = r.rest[size:]
	return text
}

// Close reports whether the data was read whole and without error.
func (r *Reader) Close() error {
	if r.damaged || len(r.rest) > 0 {
		return errors.New("the stored data is damaged")
	}
	return nil
}

func (r *Reader) fail() { r.rest, r.damaged = nil, true }
