package stats

// Holm adjusts p-values, kept in their order, so that rejecting those below a
// level makes any false rejection no likelier than that level.
//
// Source: Holm, A simple sequentially rejective multiple test procedure (1979).
func Holm(pValues []float64) []float64 {
	adjusted := make([]float64, len(pValues))
	var floor float64
	for smaller, i := range ascending(pValues) {
		floor = max(floor, min(1, float64(len(pValues)-smaller)*pValues[i]))
		adjusted[i] = floor
	}
	return adjusted
}
