package exact

// packing asks whether jobs fit on the machines when conflicts are ignored.
// Without it, the search would try every order of every hopeless assignment.
type packing struct {
	totals []int64 // totals[i] is the length of the i shortest jobs
	rooms  []int64 // the time left on each machine, most first
	steps  int
}

// The packing search is given up, and the jobs assumed to fit, past these limits.
const (
	packingJobs  = 20
	packingSteps = 3000
)

// mayFit is false only if the jobs cannot fit.
func (p *packing) mayFit() bool {
	jobs := len(p.totals) - 1
	if !p.countsFit() {
		return false
	}
	slack := -p.totals[jobs]
	for _, room := range p.rooms {
		if room >= p.totals[1] {
			slack += room
		}
	}
	p.steps = packingSteps
	return jobs > packingJobs || p.place(jobs, slack)
}

// countsFit uses that a machine takes no more jobs than it has room for the
// shortest, and no more work than that many of the longest.
func (p *packing) countsFit() bool {
	left := len(p.totals) - 1
	jobs, work, count := 0, int64(0), left
	for _, room := range p.rooms {
		for count > 0 && p.totals[count] > room {
			count--
		}
		jobs += count
		work += max(0, min(room, p.totals[left]-p.totals[left-count]))
	}
	return jobs >= left && work >= p.totals[left]
}

// place tries the longest of the given number of shortest jobs on each machine.
// slack is the room that may still be lost in gaps too small for any job.
func (p *packing) place(jobs int, slack int64) bool {
	if p.steps--; jobs == 0 || p.steps < 0 {
		return true
	}
	length := p.totals[jobs] - p.totals[jobs-1]
	for i, room := range p.rooms {
		var lost int64
		if room-length < p.totals[1] {
			lost = room - length
		}
		if room < length || lost > slack || i > 0 && room == p.rooms[i-1] {
			continue
		}
		p.rooms[i] -= length
		fits := p.place(jobs-1, slack-lost)
		p.rooms[i] = room
		if fits {
			return true
		}
	}
	return false
}
