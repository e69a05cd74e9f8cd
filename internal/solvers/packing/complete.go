package packing

// completion searches exhaustively for a packing into bins of one capacity. It
// fills one bin at a time around the largest item left (Korf's bin completion),
// and backtracks when the bins waste more room than there is to spare. Items of
// equal size are not told apart, and a bin is closed only if no item left fits in it.
type completion struct {
	*search
	capacity int64
	bins     []bin
	packed   []bool
	stopped  bool // the turn ended, so a failure proves nothing
}

// mostExhaustive is the number of items past which an exhaustive search is hopeless.
const mostExhaustive = 250

// complete improves the best packing until it proves it optimal or its turn ends.
func complete(s *search) {
	for len(s.sizes) <= mostExhaustive && s.meter.Running() {
		c := completion{search: s, capacity: s.upper - 1, bins: make([]bin, s.machines), packed: make([]bool, len(s.sizes))}
		spare := c.capacity * int64(s.machines)
		for _, size := range s.sizes {
			spare -= size
		}
		if c.openBin(0, 0, spare) {
			s.offer(c.bins)
		} else if !c.stopped {
			s.lower = s.upper
		}
	}
}

// openBin packs the items left, none of which is before first, into bins from b on.
func (c *completion) openBin(b, first int, spare int64) bool {
	for first < len(c.sizes) && c.packed[first] {
		first++
	}
	if first == len(c.sizes) {
		return true
	}
	return b < c.machines && c.sizes[first] <= c.capacity && c.add(b, first, spare, c.capacity+1)
}

// add puts an item in bin b and tries each way to go on with smaller ones. The
// bin must end with less room than limit, or a larger item could replace a smaller.
func (c *completion) add(b, item int, spare, limit int64) bool {
	c.meter.Charge(20 + 2*(len(c.sizes)-item))
	if c.stopped = !c.meter.Running(); c.stopped {
		return false
	}
	bin := &c.bins[b]
	c.put(bin, int32(item))
	c.packed[item] = true
	room := c.capacity - bin.load

	var left int64
	for next := item + 1; next < len(c.sizes); next++ {
		if !c.packed[next] && c.sizes[next] <= room {
			left += c.sizes[next]
		}
	}
	var skipped int64 // the size last tried; 0 while nothing has fitted
	for next := item + 1; next < len(c.sizes) && room-left <= min(spare, limit-1) && !c.stopped; next++ {
		size := c.sizes[next]
		if c.packed[next] || size > room {
			continue
		}
		if size != skipped {
			tighter := limit
			if skipped != 0 {
				// The rest of the bin must outweigh the item passed over, and leave no room to swap it in.
				tighter = min(limit, room-skipped, skipped-size)
			}
			if c.add(b, next, spare, tighter) {
				return true
			}
		}
		skipped, left = size, left-size
	}
	if skipped == 0 && room <= min(spare, limit-1) && c.openBin(b+1, int(bin.items[0]), spare-room) {
		return true
	}
	c.packed[item] = false
	bin.items, bin.load = bin.items[:len(bin.items)-1], bin.load-c.sizes[item]
	return false
}
