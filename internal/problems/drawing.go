package problems

// Drawing is a picture of a solution as plain data, so that reports can render
// it without knowing the problem. It has either lanes or points.
type Drawing struct {
	Lanes []Lane // a Gantt chart

	Axes   []string    // names of the points' coordinates, two or more
	Points [][]float64 // a scatter plot
}

// Lane is one row of a Gantt chart.
type Lane struct {
	Name string
	Bars []Bar
}

// Bar is a span of time in a lane.
type Bar struct {
	Label    string
	Kind     string // bars of a kind share a colour and a legend entry
	From, To float64
}
