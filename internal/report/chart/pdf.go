package chart

import (
	"io"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// WritePDF writes a one-page PDF file.
func (c Chart) WritePDF(w io.Writer) error {
	canvas := vgpdf.New(c.width, c.height)
	c.paintOn(unicodePDF{canvas})
	_, err := canvas.WriteTo(w)
	return err
}

// unicodePDF draws text beyond ASCII as outlines, because vgpdf garbles it.
type unicodePDF struct{ *vgpdf.Canvas }

func (c unicodePDF) FillString(face font.Face, at vg.Point, text string) {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		c.Canvas.FillString(face, at, text)
		return
	}
	var path vg.Path
	for _, r := range text {
		path = append(path, outline(face, at, r)...)
		at.X += face.Width(string(r))
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}

// outline traces one character, or the font's box for one that it lacks.
func outline(face font.Face, origin vg.Point, r rune) vg.Path {
	const em = 1000
	glyph, _ := face.Face.GlyphIndex(nil, r)                         // the box, on error
	segments, _ := face.Face.LoadGlyph(nil, glyph, fixed.I(em), nil) // none, on error
	place := func(p fixed.Point26_6) vg.Point {
		return origin.Add(vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}.Scale(face.Font.Size / vg.Length(fixed.I(em))))
	}
	var path vg.Path
	for _, segment := range segments {
		switch first := place(segment.Args[0]); segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(first)
		case sfnt.SegmentOpLineTo:
			path.Line(first)
		default:
			// TrueType curves are quadratic, and PDF has only cubic ones.
			from, to := path[len(path)-1].Pos, place(segment.Args[1])
			path.CubeTo(from.Add(first.Scale(2)).Scale(1.0/3), to.Add(first.Scale(2)).Scale(1.0/3), to)
		}
	}
	return path
}
