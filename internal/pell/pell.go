// Package pell computes the quasi Morgan-Voyce polynomials and the convolution
// triangles of Pell numbers, after Ait Amrane and Belbachir (Annales RECITS,
// 2015). Their theorem is that the polynomials' coefficients are the triangle's
// rows. Each route to the triangle here follows one of their equations and
// uses no other route, so their agreement tests the theorem.
package pell

import "math/big"

// Triangle holds B(n, k) at [n][k], for k from 0 to n. For s = 1 it is the Pell
// convolution triangle D.
type Triangle [][]*big.Int

// Route is one way to compute the first rows of the triangle, for any whole s.
type Route struct {
	Name     string
	Triangle func(s *big.Int, rows int) Triangle
}

// Routes lists the paper's ways. The first is the definition.
var Routes = []Route{
	{"convolution", byConvolution},
	{"polynomial recurrence", polynomials},
	{"triangle recurrence", byRecurrence},
	{"closed form", byClosedForm},
}

var one, two = big.NewInt(1), big.NewInt(2)

func newTriangle(rows int) Triangle {
	t := make(Triangle, rows)
	for n := range t {
		t[n] = zeros(n + 1)
	}
	return t
}

func zeros(count int) []*big.Int {
	numbers := make([]*big.Int, count)
	for i := range numbers {
		numbers[i] = new(big.Int)
	}
	return numbers
}

// at returns B(n, k), which is 0 outside the triangle.
func (t Triangle) at(n, k int) *big.Int {
	if k < 0 || k > n {
		return new(big.Int)
	}
	return t[n][k]
}

// sequence returns the generalised Pell numbers 1, 1+s, 3+2s, … of equation 11.
// For s = 1 they are the Pell numbers.
func sequence(s *big.Int, count int) []*big.Int {
	g := []*big.Int{big.NewInt(1), new(big.Int).Add(one, s)}
	for n := 2; n < count; n++ {
		next := new(big.Int).Mul(two, g[n-1])
		g = append(g, next.Add(next, g[n-2]))
	}
	return g[:count]
}

// byConvolution starts from the generalised Pell numbers, and convolves each
// column with the Pell numbers to get the next (equations 14 and 15).
func byConvolution(s *big.Int, rows int) Triangle {
	t, pell := newTriangle(rows), sequence(one, rows)
	for n, g := range sequence(s, rows) {
		t[n][0] = g
		for k := 1; k <= n; k++ {
			for i := range n {
				t[n][k].Add(t[n][k], new(big.Int).Mul(pell[i], t.at(n-1-i, k-1)))
			}
		}
	}
	return t
}

// polynomials returns the coefficients of Q₁, Q₂, …, lowest power first, where
// Q₁ = 1, Q₂ = 1 + s + t and Qₙ = (2 + t)Qₙ₋₁ + Qₙ₋₂ (equation 1).
func polynomials(s *big.Int, count int) Triangle {
	q := Triangle{{big.NewInt(1)}, {new(big.Int).Add(one, s), big.NewInt(1)}}
	for n := 2; n < count; n++ {
		next := multiply([]*big.Int{two, one}, q[n-1])
		for k, c := range q[n-2] {
			next[k].Add(next[k], c)
		}
		q = append(q, next)
	}
	return q[:count]
}

func multiply(p, q []*big.Int) []*big.Int {
	product := zeros(len(p) + len(q) - 1)
	for i, a := range p {
		for j, b := range q {
			product[i+j].Add(product[i+j], new(big.Int).Mul(a, b))
		}
	}
	return product
}

// byRecurrence uses B(n+1, k) = B(n, k-1) + 2B(n, k) + B(n-1, k) (Lemmas 1 and 4).
func byRecurrence(s *big.Int, rows int) Triangle {
	t := newTriangle(rows)
	for n, row := range t {
		for k, entry := range row {
			switch {
			case k == n:
				entry.Set(one)
			case n == 1:
				entry.Add(one, s)
			default:
				entry.Mul(two, t.at(n-1, k)).Add(entry, t.at(n-1, k-1)).Add(entry, t.at(n-2, k))
			}
		}
	}
	return t
}

// byClosedForm sums binomials for D (Proposition 3). The paper stops at s = 1.
// Since Gₙ₊₁ = Pₙ₊₁ + (s-1)Pₙ, any other s has B(n, k) = D(n, k) + (s-1)D(n-1, k).
func byClosedForm(s *big.Int, rows int) Triangle {
	d, t := newTriangle(rows), newTriangle(rows)
	for n, row := range d {
		for k, entry := range row {
			for j := 0; 2*j <= n-k; j++ {
				term := new(big.Int).Mul(binomial(n-j, j), binomial(n-2*j, k))
				entry.Add(entry, term.Lsh(term, uint(n-2*j-k)))
			}
			b := t[n][k]
			b.Sub(s, one).Mul(b, d.at(n-1, k)).Add(b, entry)
		}
	}
	return t
}

func binomial(n, k int) *big.Int { return new(big.Int).Binomial(int64(n), int64(k)) }
