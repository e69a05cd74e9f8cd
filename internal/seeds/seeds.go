// Package seeds derives every random stream from names and values, never from
// position or timing. Changing anything here changes all results.
package seeds

import (
	"crypto/sha256"
	"encoding/binary"
	"math/rand/v2"

	"schedlab/internal/pack"
)

// Hash mixes a text and some numbers into a non-negative number.
func Hash(text string, numbers ...int64) int64 {
	w := make(pack.Writer, 0, 160)
	w.Text(text)
	for _, number := range numbers {
		w.Int(number)
	}
	sum := sha256.Sum256(w)
	return int64(binary.BigEndian.Uint64(sum[:]) >> 1)
}

// ForSolver is Hash cut to 31 bits, which solvers in any language accept.
func ForSolver(text string, numbers ...int64) int64 { return Hash(text, numbers...) >> 32 }

// Stream returns the random source of a seed.
func Stream(seed int64) *rand.Rand {
	const sequence = 0x9e3779b97f4a7c15
	return rand.New(rand.NewPCG(uint64(seed), uint64(seed)*sequence+sequence))
}
