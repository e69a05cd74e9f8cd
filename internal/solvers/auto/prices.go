package auto

import "math"

const (
	criticalShare        = 0.3
	baseValue            = 0.5
	baseValueOnMachines  = 0.2
	valueScale           = 1.0
	valueScaleOnMachines = 1.0
	idleCost             = 0.5
	idleCostOnMachines   = 2.0
	learningRate         = 0.2
	latenessPower        = 4.0
)

// appraise gives each job of a part its first value: a share of the time that
// the part should take, by its preparation time, its hardness and whether it is critical.
func (s *search) appraise(jobs []int32) {
	b := s.bottleneck
	var hard float64
	for _, j := range jobs {
		hard += s.company.hardness[j] * float64(s.shop.Jobs[j].Prep)
	}
	span := max(b.critical, min(b.load, valueScaleOnMachines*b.critical)) * float64(len(jobs)) / float64(len(s.shop.Timed))
	mu, bo := criticalShare, baseValue
	s.beam.idleCost = idleCost
	if b.machines {
		mu, bo, s.beam.idleCost = 0, baseValueOnMachines, idleCostOnMachines
	}
	for _, j := range jobs {
		rate := (1 - mu) * s.company.hardness[j] * span / max(hard, 1e-9)
		if b.work[j] > 0 {
			rate += mu
		}
		s.beam.value[j] = valueScale * rate * (float64(s.shop.Jobs[j].Prep) + bo*b.meanPrep)
	}
}

// reappraise raises the value of the jobs that the beam search left to the end, where they fit badly.
func (s *search) reappraise(order []int32) {
	for p, j := range order {
		lateness := math.Pow(float64(p)/float64(len(order)), latenessPower) - 1/(1+latenessPower)
		s.beam.value[j] += learningRate * s.bottleneck.meanPrep * lateness
	}
}
