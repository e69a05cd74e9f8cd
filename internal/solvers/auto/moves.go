package auto

// move exchanges two runs of jobs, of which one may be empty. It lists the pieces of the new order.
type move [5]piece

// exchange returns the move, unless the runs overlap, leave the order or change nothing.
func exchange(x, y piece, jobs int) (m move, ok bool) {
	if x.from > y.from {
		x, y = y, x
	}
	ok = x.from >= 0 && x.to <= y.from && y.to <= jobs && (x.to < y.from || x.from < x.to && y.from < y.to)
	return move{{0, x.from}, y, {x.to, y.from}, x, {y.to, jobs}}, ok
}

// propose draws a move. Half of the moves start at or just before a job in trouble.
func (a *annealer) propose() (m move, ok bool) {
	const (
		nearby     = 6 // positions
		longestRun = 6 // jobs
	)
	jobs := len(a.order)
	at := a.random.IntN(jobs)
	if a.chance(0.5) {
		at = max(0, a.position(a.pick(a.trouble))-a.random.IntN(4))
	}
	job, here := a.order[at], piece{at, at + 1}
	kind := a.random.Float64()
	if kind < 0.2 { // shift or swap the job nearby
		to := at + a.random.IntN(2*nearby+1) - nearby
		return exchange(here, piece{to, to + a.random.IntN(2)}, jobs)
	}
	// A friend's friend tends to need the same resources as the job.
	other := a.friend(job)
	if kind < 0.7 {
		other = a.friend(other)
	}
	there := a.position(other)
	if kind < 0.5 {
		return exchange(here, piece{there, there + 1}, jobs)
	}
	after := a.random.IntN(2)
	switch {
	case a.chance(0.3): // bring the job beside the other, with those on its far side
		more := 1 + a.random.IntN(longestRun-1)
		return exchange(piece{at - (1-after)*more, at + 1 + after*more}, piece{there + after, there + after}, jobs)
	case a.chance(0.5):
		return exchange(here, piece{there + after, there + after}, jobs)
	default:
		return exchange(piece{there, there + 1}, piece{at + after, at + after}, jobs)
	}
}

// friend draws a job compatible with j, much preferring hard ones, or now and then any job.
func (a *annealer) friend(j int32) int32 {
	friends := a.company.friends[j]
	if len(friends) == 0 || a.chance(0.05) {
		return a.pick(a.order)
	}
	u := a.random.Float64()
	return friends[int(u*u*u*u*float64(len(friends)))]
}

func (a *annealer) position(j int32) int { return int(a.jobs[j].position) }

func (a *annealer) pick(jobs []int32) int32 { return jobs[a.random.IntN(len(jobs))] }

func (a *annealer) chance(probability float64) bool { return a.random.Float64() < probability }
