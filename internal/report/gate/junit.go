package gate

import (
	"encoding/xml"
	"io"
	"strconv"
	"strings"

	"schedlab/internal/report/document"
)

type junitReport struct {
	XMLName xml.Name   `xml:"testsuites"`
	Suite   junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Class   string      `xml:"classname,attr"`
	Name    string      `xml:"name,attr"`
	Seconds string      `xml:"time,attr,omitempty"`
	Failure *junitFault `xml:"failure"`
	Error   *junitFault `xml:"error"`
}

type junitFault struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// WriteJUnit writes the verdict as JUnit XML, with a test case for each solver.
func (v *Verdict) WriteJUnit(w io.Writer) error {
	suite := junitSuite{Name: v.experiment.Name}
	for _, c := range v.solvers {
		test := junitCase{Class: suite.Name, Name: c.label, Seconds: strconv.FormatFloat(c.seconds, 'f', 3, 64)}
		if v.regressed(c) {
			var text strings.Builder
			if err := (document.Document{Title: c.label, Blocks: v.explain(c)}).WriteText(&text); err != nil {
				return err
			}
			test.Failure = &junitFault{Message: c.label + ": " + v.ruling(c), Text: text.String()}
			suite.Failures++
		}
		suite.Cases = append(suite.Cases, test)
	}
	return suite.write(w)
}

// NoVerdict reports a check that could not compare, so that CI shows the cause
// and never the report of an earlier check.
type NoVerdict struct {
	Name  string // of the experiment
	Cause error
}

// Document words the cause.
func (n NoVerdict) Document() document.Document {
	return document.Document{Title: n.Name + ": cannot compare", Blocks: []document.Block{document.Code(n.Cause.Error())}}
}

// WriteJUnit writes the cause as one test case in error.
func (n NoVerdict) WriteJUnit(w io.Writer) error {
	test := junitCase{Class: n.Name, Name: "baseline", Error: &junitFault{Message: "cannot compare", Text: n.Cause.Error()}}
	return junitSuite{Name: n.Name, Errors: 1, Cases: []junitCase{test}}.write(w)
}

func (s junitSuite) write(w io.Writer) error {
	s.Tests = len(s.Cases)
	text, err := xml.MarshalIndent(junitReport{Suite: s}, "", "  ")
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, xml.Header+string(text)+"\n")
	return err
}
