package packing

import "slices"

// programme is Gilmore and Gomory's linear relaxation of bin packing, solved by
// column generation, with the lower bound as the capacity. While it needs more
// than m bins, the bound rises. Once it does not, it guides a dive: fix the bin
// that it uses most and solve again, and free some bins when the rest no longer fit.
//
// Rounding errors cannot make the bound wrong: the duals are cut to whole profits,
// and an exact knapsack shows that m bins cannot hold the profit of all items.
type programme struct {
	*search
	rowOf []int32 // of each item; a row is a distinct size
	rows  int

	lp       *simplex
	pricing  *knapsack
	capacity int64     // above the lower bound only after many dead ends
	waiting  [][]int32 // of each row: the items in no fixed bin
	fixed    []bin
	deadEnds int // at this capacity
}

const (
	// The relaxation is left out where a pivot or a knapsack would take too long.
	mostRows  = 1000
	mostCells = 1 << 23

	mostDeadEnds = 64
	negligible   = 1e-4 // as a number of bins
)

func newProgramme(s *search) *programme {
	p := &programme{search: s, rowOf: make([]int32, len(s.sizes))}
	for item, size := range s.sizes {
		if item == 0 || size != s.sizes[item-1] {
			p.rows++
		}
		p.rowOf[item] = int32(p.rows - 1)
	}
	return p
}

func (p *programme) run() {
	if p.rows > mostRows || p.upper > mostCells/int64(len(p.sizes)) {
		return
	}
	for p.meter.Running() {
		if p.lp == nil || p.capacity >= p.upper {
			p.start()
		}
		p.meter.Charge(p.rows*p.rows/4 + 6*len(p.lp.columns))
		if p.lp.improve() {
			continue
		}
		spare := p.machines - len(p.fixed)
		if spare > 0 && p.lp.bins() < float64(spare)+negligible {
			p.fix()
		} else if spare == 0 || !p.price() {
			p.retreat()
		}
	}
}

// start begins afresh at the lower bound, which also sheds rounding errors.
func (p *programme) start() {
	if p.pricing == nil {
		p.pricing = newKnapsack(p.search, p.rowOf)
	}
	p.capacity, p.fixed, p.deadEnds = p.lower, nil, 0
	p.waiting = make([][]int32, p.rows)
	demands := make([]int, p.rows)
	for item, row := range p.rowOf {
		p.waiting[row] = append(p.waiting[row], int32(item))
		demands[row]++
	}
	p.lp = newSimplex(demands)
}

// price adds the columns that save bins, and reports whether to go on from here.
// With no bin fixed, it raises the lower bound as far as the duals prove.
func (p *programme) price() bool {
	p.pricing.setProfits(p.lp.duals, p.waiting)
	if !p.pricing.overflows(p.machines-len(p.fixed), p.capacity) {
		p.lp.prune()
		columns := p.pricing.columns()
		p.lp.columns = append(p.lp.columns, columns...)
		return len(columns) > 0
	}
	if len(p.fixed) > 0 {
		return false
	}
	p.lower = p.capacity + 1
	for step := int64(1); step > 0 && !p.budget.Exhausted(); {
		if p.lower+step <= p.upper && p.pricing.overflows(p.machines, p.lower+step-1) {
			p.lower, step = p.lower+step, 2*step
		} else {
			step /= 2
		}
	}
	p.capacity = p.lower
	return true
}

// fix fills a bin as the column in most use does, each place with the largest item that fits it.
func (p *programme) fix() {
	const noise = 0.2 // so that dives differ
	var places []int32
	var most float64
	for r, c := range p.lp.basis {
		if use := p.lp.values[r]; !c.exchange && use > negligible {
			if use += noise * p.random.Float64(); use > most {
				places, most = c.rows, use
			}
		}
	}
	var b bin
	for _, place := range places {
		if further := slices.IndexFunc(p.waiting[place:], notEmpty); further >= 0 {
			row := place + int32(further)
			last := len(p.waiting[row]) - 1
			p.put(&b, p.waiting[row][last])
			p.waiting[row] = p.waiting[row][:last]
			p.lp.addDemand(row, -1)
		}
	}
	p.fixed = append(p.fixed, b)
	if !slices.ContainsFunc(p.waiting, notEmpty) {
		p.offer(p.fixed)
	}
}

func notEmpty(items []int32) bool { return len(items) > 0 }

// retreat frees 3, 6, 3, 12, 3, 6, 3, 24… bins: by turns the last ones fixed, and
// random ones, since the mistake may have been early. After many dead ends the
// optimum may be above the bound, so it allows a larger capacity.
func (p *programme) retreat() {
	if p.deadEnds++; p.deadEnds%2 == 0 {
		p.random.Shuffle(len(p.fixed), func(a, b int) { p.fixed[a], p.fixed[b] = p.fixed[b], p.fixed[a] })
	}
	kept := max(0, len(p.fixed)-3*(p.deadEnds&-p.deadEnds))
	for _, b := range p.fixed[kept:] {
		for _, item := range b.items {
			row := p.rowOf[item]
			p.waiting[row] = append(p.waiting[row], item)
			p.lp.addDemand(row, 1)
		}
	}
	p.fixed = p.fixed[:kept]
	if p.deadEnds == mostDeadEnds {
		p.capacity, p.deadEnds = p.capacity+max(1, (p.upper-p.capacity)/4), 0
	}
}
