package studies

var beyond = Study{
	Name:        "beyond",
	Summary:     "The default solver, auto, beside Labbi and Boudhar's GA, HGA and SA",
	Experiments: []string{"beyond/tables2-3.toml"},
}
