package studies

// All lists the shipped studies. The first is the one that runs by default.
func All() []Study {
	return []Study{
		labbi,
		labbiAsWritten,
		beyond,
		tuned,
		agreementsStudy,
		treesStudy,
		pellStudy,
	}
}
