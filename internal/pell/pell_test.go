package pell

import (
	"fmt"
	"math/big"
	"testing"
)

func TestRoutesGiveKnownRows(t *testing.T) {
	for s, want := range map[int64]string{
		1:  "[[1] [2 1] [5 4 1] [12 14 6 1] [29 44 27 8 1]]",
		-3: "[[1] [-2 1] [-3 0 1] [-8 -2 2 1] [-19 -12 3 4 1]]",
	} {
		for _, route := range Routes {
			if got := fmt.Sprint(route.Triangle(big.NewInt(s), 5)); got != want {
				t.Errorf("%s, s = %d: got %s, want %s", route.Name, s, got, want)
			}
		}
	}
}

func TestRoutesAgree(t *testing.T) {
	huge := new(big.Int).Lsh(one, 100)
	for _, s := range []*big.Int{big.NewInt(-1), big.NewInt(0), big.NewInt(1), big.NewInt(7), huge} {
		for _, rows := range []int{0, 1, 2, 3, 60} {
			want := Routes[0].Triangle(s, rows)
			for _, route := range Routes[1:] {
				if got := route.Triangle(s, rows); len(got) != rows || fmt.Sprint(got) != fmt.Sprint(want) {
					t.Errorf("%s differs for s = %v and %d rows", route.Name, s, rows)
				}
			}
		}
	}
}

// Equations 7 and 15 say that any two columns of D and B convolve to a third.
func TestEveryPairOfColumnsConvolves(t *testing.T) {
	const rows = 14
	d, b := byRecurrence(one, rows), byRecurrence(big.NewInt(5), rows)
	for n := range rows {
		for k := 1; k <= n; k++ {
			for j := range k {
				sum := new(big.Int)
				for i := range n {
					sum.Add(sum, new(big.Int).Mul(d.at(i, j), b.at(n-1-i, k-1-j)))
				}
				if sum.Cmp(b[n][k]) != 0 {
					t.Errorf("B(%d, %d) is %v, but column %d of D gives %v", n, k, b[n][k], j, sum)
				}
			}
		}
	}
}
