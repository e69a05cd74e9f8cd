package chart

import (
	"fmt"
	"io"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// WriteSVG writes an svg element, which serves as a file or inside HTML.
//
// vgsvg names one font on every label, and readers may lack it. So the labels
// inherit a list of fonts instead, and each states the width it was laid out with.
func (c Chart) WriteSVG(w io.Writer) error {
	const (
		oneFont = `style="font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;`
		root    = `<svg font-family="Liberation Sans, Arial, Helvetica, sans-serif" `
	)
	canvas := &measuredSVG{Canvas: vgsvg.New(c.width, c.height)}
	c.paintOn(canvas)
	var drawn, svg strings.Builder
	if _, err := canvas.WriteTo(&drawn); err != nil {
		return err
	}
	_, element, _ := strings.Cut(drawn.String(), "<svg ")
	parts := strings.Split(strings.ReplaceAll(element, oneFont, `style="`), "<text ")
	svg.WriteString(root + parts[0])
	for i, width := range canvas.widths {
		fmt.Fprintf(&svg, `<text textLength="%.4g" lengthAdjust="spacingAndGlyphs" %s`, width, parts[i+1])
	}
	_, err := io.WriteString(w, svg.String())
	return err
}

// measuredSVG notes the width of each label.
type measuredSVG struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *measuredSVG) FillString(face font.Face, at vg.Point, text string) {
	c.widths = append(c.widths, face.Width(strings.TrimSpace(text)))
	c.Canvas.FillString(face, at, text)
}
