package studies

var labbi = Study{
	Name:        "labbi2015",
	Summary:     "Labbi and Boudhar's Tables 1–3, in the readings that fit them best",
	Experiments: []string{"labbi2015/table1.toml", "labbi2015/tables2-3.toml"},
}

var labbiAsWritten = Study{
	Name:        "as-written",
	Summary:     "The same tables, with the algorithms as the paper's text describes them",
	Experiments: []string{"labbi2015/as-written-table1.toml", "labbi2015/as-written.toml"},
}
