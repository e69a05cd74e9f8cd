package studies

var tuned = Study{
	Name:        "tuned",
	Summary:     "GA and SA with tuned parameters, beside the paper's",
	Experiments: []string{"tuning/tuned.toml"},
}
