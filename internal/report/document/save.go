package document

import (
	"io"
	"os"
	"path/filepath"
	"strconv"
)

// SaveFigures writes every chart into a folder, as PDF and as SVG.
func (d Document) SaveFigures(folder string) error {
	for _, block := range d.Blocks {
		var err error
		switch block := block.(type) {
		case Details:
			err = Document{Blocks: block.Blocks}.SaveFigures(folder)
		case Figure:
			err = block.save(folder)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (g Figure) save(folder string) error {
	for i, chart := range g.Charts {
		base := filepath.Join(folder, g.fileName(i))
		if err := Save(base+".pdf", chart.WritePDF); err != nil {
			return err
		}
		if err := Save(base+".svg", chart.WriteSVG); err != nil {
			return err
		}
	}
	return nil
}

func (g Figure) fileName(chart int) string {
	if len(g.Charts) == 1 {
		return g.Name
	}
	return g.Name + "-" + strconv.Itoa(chart+1)
}

// Save creates a file, and its folder if need be, and has write fill it.
func Save(name string, write func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	file, err := os.Create(name)
	if err != nil {
		return err
	}
	defer file.Close()
	if err := write(file); err != nil {
		return err
	}
	return file.Close()
}
