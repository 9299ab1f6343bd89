package graphio

import (
	"cmp"
	"slices"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
	"github.com/symsub/symsub/internal/textio"
)

// shape describes a text of bare numbers, which METIS, hMETIS and an edge list all are.
type shape struct {
	// header is the first row, if that could be a header of METIS or hMETIS.
	header []int
	// The rows after the header: all, those not empty, and their least and greatest length.
	rows, filled, shortest, longest int
	// largest is the greatest number in the first two fields of those rows.
	largest float64
}

func measureShape(text string) shape {
	var s shape
	rows := scan.Numbers{Text: text}
	for rows.NextFilledRow(); rows.More() && len(s.header) <= 4; {
		field := rows.Field()
		number, _ := textio.ParseFloat(field)
		if !textio.IsDigits(field) {
			return shape{}
		}
		s.header = append(s.header, int(min(number, textio.MaxBytes)))
	}
	formatCodes := []int{0, 1, 10, 11, 100, 101, 110, 111}
	if n := len(s.header); n < 2 || n > 4 || n > 2 && !slices.Contains(formatCodes, s.header[2]) {
		return shape{}
	}
	for s.shortest = len(text); rows.NextRow(); s.rows++ {
		length := 0
		for ; rows.More(); length++ {
			number, err := rows.Real("")
			if err != nil {
				return shape{}
			}
			if length < 2 && number > s.largest {
				s.largest = number
			}
		}
		if length > 0 {
			s.filled, s.shortest, s.longest = s.filled+1, min(s.shortest, length), max(s.longest, length)
		}
	}
	return s
}

func (s shape) mayBeMETIS() bool {
	return s.header != nil && s.filled <= s.header[0] && (s.header[0] <= s.rows || !s.mayBeEdgeList())
}

func (s shape) mayBeHMETIS() bool {
	if len(s.header) == 3 && s.header[2] >= 10 {
		return s.filled-s.header[1] == s.header[0]
	}
	return s.header != nil && s.filled == s.header[0]
}

// mayBeEdgeList allows for rows with and without a weight, and for further columns that all rows have.
func (s shape) mayBeEdgeList() bool {
	return s.filled == 0 || s.shortest >= 2 && s.longest <= 3 || s.shortest == s.longest && s.longest == len(s.header)
}

// parseByShape tells METIS, hMETIS and edge lists apart. METIS comes first,
// since its rows must list each edge twice, which no other file does by chance.
func (c *config) parseByShape(text string) (*draft.Draft, error) {
	s := measureShape(text)
	if s.header == nil {
		return c.parseAs(EdgeList, text)
	}
	// fault is the first sign that the text is a broken file of the likeliest format.
	var fault error
	for _, format := range s.formats() {
		if format == EdgeList && s.beginsWithCounts() {
			return c.parseCountedList(text)
		}
		d, err := c.parseAs(format, text)
		if err == nil {
			return d, s.confirm(d)
		}
		if format == EdgeList && s.mayBeEdgeList() {
			return nil, err
		}
		fault = cmp.Or(fault, diag.Advise(err, "the format was taken to be %s, and %s sets another",
			format, diag.WithFormat))
	}
	return nil, fault
}

// beginsWithCounts reports whether the first row gives the numbers of vertices and of edges. In a short
// list an edge could do so by chance, unless it is the only one with no weight.
func (s shape) beginsWithCounts() bool {
	const fewestBeyondChance = 10
	return len(s.header) == 2 && s.header[1] == s.filled && s.largest <= float64(s.header[0]) &&
		(s.filled >= fewestBeyondChance || s.filled > 1 && s.shortest > 2)
}

func (c *config) parseCountedList(text string) (*draft.Draft, error) {
	withHeader := *c
	withHeader.opts.Header = draft.HasHeader
	d, err := withHeader.parseAs(EdgeList, text)
	if err == nil {
		d.Notes.Addf("skipped the first row, which counts the vertices and the edges (%s makes it an edge)",
			diag.WithHeader.Of("false"))
	}
	return d, err
}

// formats returns the formats to try, in order.
func (s shape) formats() (formats []Format) {
	if s.mayBeMETIS() {
		formats = append(formats, METIS)
	}
	if s.mayBeHMETIS() && s.filled > 0 {
		formats = append(formats, HMETIS)
	}
	if s.mayBeEdgeList() || formats == nil {
		formats = append(formats, EdgeList)
	}
	return formats
}

// confirm notes or refuses what is doubtful about reading this shape as the draft's format.
func (s shape) confirm(d *draft.Draft) error {
	switch Format(d.Format) {
	case METIS:
		if s.filled > 0 && s.mayBeEdgeList() {
			d.Notes.Addf("read the numbers as METIS, though they would do for an edge list too (%s)",
				diag.WithFormat.Of("EdgeList"))
		}
	case HMETIS:
		if s.mayBeEdgeList() {
			return diag.Newf("the numbers could be an edge list or an hMETIS hypergraph: choose with %s or %s",
				diag.WithFormat.Of("EdgeList"), diag.WithFormat.Of("HMETIS"))
		}
		d.Notes.Addf("read the numbers as an hMETIS hypergraph, since they are neither valid METIS nor an edge list")
	default:
		if len(s.header) == 2 && s.filled > 2 && slices.Contains(s.header, s.filled) {
			d.Notes.Addf("read the first row as an edge, though it may count the rows "+
				"(%s skips it, and %s sets the format)", diag.WithHeader.Of("true"), diag.WithFormat)
		}
	}
	return nil
}
