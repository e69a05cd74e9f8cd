package experiments

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"schedlab/internal/input"
)

// readKnown gives instance files their best-known values. Rows for other files are ignored.
func (e *Experiment) readKnown(location, valueColumn string) error {
	file, err := input.Read(location, input.MaxBytes)
	if err != nil {
		return err
	}
	nameColumns := []string{"file", "instance", "name"}
	valueColumns := []string{"optimum", "best_known", "best", "upper", e.Problem.Objective}
	if valueColumn != "" {
		valueColumns = []string{strings.ToLower(valueColumn)}
	}
	var nameColumn string
	sheet, ok := input.FindSheet(file, func(columns []string) bool {
		nameColumn, valueColumn = firstShared(nameColumns, columns), firstShared(valueColumns, columns)
		return nameColumn != "" && valueColumn != ""
	})
	if !ok {
		return file.Errorf(0, "no header has both a name column (%s) and a value column (%s); best_known_column names another",
			strings.Join(nameColumns, ", "), strings.Join(valueColumns, ", "))
	}

	sources := e.sourcesByShortName()
	err = sheet.Each(func(row input.Row) error {
		name := path.Clean(strings.ReplaceAll(row.Text(nameColumn), `\`, "/"))
		candidates := sources[name]
		switch {
		case len(candidates) == 0 || row.Text(valueColumn) == "":
			return nil
		case len(candidates) > 1:
			return fmt.Errorf("%s could be %s or %s; give more of its path", input.Quote(name), candidates[0].Name, candidates[1].Name)
		case candidates[0].Known != nil:
			return fmt.Errorf("%s is listed twice", candidates[0].Name)
		}
		known := &KnownValue{Proved: valueColumn == "optimum"}
		if known.Objective, err = row.Real(valueColumn); err == nil && sheet.Has("proved") {
			known.Proved, err = parseProved(row.Text("proved"))
		}
		candidates[0].Known = known
		return err
	})
	unknown := slices.DeleteFunc(slices.Clone(e.Instances), func(instance Instance) bool { return instance.Source.Known != nil })
	if err == nil && len(unknown) == len(e.Instances) {
		return file.Errorf(0, "no row names one of the instance files, such as %s", path.Base(unknown[0].Name()))
	}
	if len(unknown) > 0 {
		e.warn(fmt.Sprintf("%s has no value for %d of the files, such as %s", location, len(unknown), unknown[0].Name()))
	}
	return err
}

// sourcesByShortName lists files under each tail of their paths, with and without the extension.
func (e *Experiment) sourcesByShortName() map[string][]*Source {
	sources := map[string][]*Source{}
	for _, instance := range e.Instances {
		for tail, more := instance.Source.Name, true; more; _, tail, more = strings.Cut(tail, "/") {
			for _, name := range slices.Compact([]string{tail, strings.TrimSuffix(tail, path.Ext(tail))}) {
				sources[name] = append(sources[name], instance.Source)
			}
		}
	}
	for _, instance := range e.Instances {
		sources[instance.Source.Name] = []*Source{instance.Source}
	}
	return sources
}

func firstShared(wanted, columns []string) string {
	for _, name := range wanted {
		if slices.Contains(columns, name) {
			return name
		}
	}
	return ""
}

func parseProved(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "yes", "true", "1", "y":
		return true, nil
	case "no", "false", "0", "n", "":
		return false, nil
	}
	return false, fmt.Errorf("proved: %s is neither yes nor no", input.Quote(text))
}
