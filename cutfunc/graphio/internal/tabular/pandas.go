package tabular

import (
	"slices"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/sheet"
	"github.com/symsub/symsub/internal/textio"
)

// takePandasHeader deals with a first row such as "0,1,2" or ",0,1,2", which pandas writes above
// columns that have no names. It could also be an edge, or the header of an adjacency matrix.
func (p *edgeTableParser) takePandasHeader() (taken bool, err error) {
	s := p.sheet
	top := s.Find(func(i int) bool { return len(s.Head[i].Fields) > 1 })
	if top < 0 || top+1 == len(s.Head) || p.Header == draft.NoHeader {
		return false, nil
	}
	numbers, first := s.Head[top].Fields, 0
	if sheet.IsIndexName(numbers[0]) {
		numbers, first = numbers[1:], 1
	}
	if len(numbers) < 2 || numbers[0] != "0" || !textio.IsCounting(numbers) {
		return false, nil
	}
	if first == 1 {
		taken, err = p.indexesEdges(top, len(numbers))
	} else {
		taken = p.Header == draft.HasHeader || p.numbersColumns(top, len(numbers))
	}
	if !taken {
		return false, err
	}
	s.Begin(top, true)
	if p.Header == draft.FindHeader {
		p.Notes.Addf("took line %d for the numbers that pandas gives to columns (%s makes it an edge)",
			s.FirstLine-1, diag.WithHeader.Of("false"))
	}
	// A caller's choice of a column may go by these numbers, so they then stay.
	if !p.ChoosesEnds() {
		s.Header[first], s.Header[first+1] = "source", "target"
		if len(numbers) == 3 && p.EdgeWeight == "" && sheet.IsNumeric(s.Head, first+2) {
			s.Header[first+2] = "weight"
		}
	}
	return true, nil
}

// numbersColumns reports whether a first row 0, 1 is unlike the edges below it, and notes a doubt.
func (p *edgeTableParser) numbersColumns(top, width int) bool {
	s := p.sheet
	below := s.Head[top+1:]
	isEnd := func(matches func(string) bool) bool {
		return slices.ContainsFunc(below, func(r sheet.Row) bool { return matches(r.At(0)) || matches(r.At(1)) })
	}
	switch {
	case width != s.Width():
		return false
	case !isEnd(textio.IsNumber):
		return true
	case width == 2 || s.Delimiter == textio.Spaces:
		return false
	}
	hasOtherIDs := len(below) > 1 && !isEnd(func(name string) bool { return len(name) == 1 && textio.IsDigits(name) })
	// A writer that puts "3.0" for a whole weight would not have put "2" in the first row.
	isPlain := func(r sheet.Row) bool { return textio.IsDigits(r.At(2)) || r.At(2) == "" }
	isWhole := func(r sheet.Row) bool { return !textio.IsFraction(r.At(2)) }
	hasOtherWeights := len(below) > 1 && !slices.ContainsFunc(below, isPlain) && slices.ContainsFunc(below, isWhole)
	if !hasOtherIDs && !hasOtherWeights && p.Header == draft.FindHeader {
		p.Notes.Addf("took line %d as an edge, though pandas numbers columns so (%s makes it the header)",
			s.Head[top].Line, diag.WithHeader.Of("true"))
	}
	return hasOtherIDs || hasOtherWeights
}

// indexesEdges reports whether the rows under a header such as ",0,1,2" are edges, and not those of a matrix.
func (p *edgeTableParser) indexesEdges(top, width int) (bool, error) {
	s := p.sheet
	below := s.Head[top+1:]
	if slices.ContainsFunc(below, func(r sheet.Row) bool { return textio.IsWord(r.At(1)) && textio.IsWord(r.At(2)) }) {
		return true, nil
	}
	cells := takeCellCensus(below, 1, width+1)
	isSquare := len(below) == width && isMatrixHeader(s, top)
	hasGap := slices.ContainsFunc(below, func(r sheet.Row) bool {
		return r.At(1) == "" || r.At(2) == "" || textio.IsFraction(r.At(2))
	})
	switch {
	case !cells.areNumbers:
		return !isSquare, nil
	case width > 3 || cells.areBinary || cells.firstHasFraction || hasGap || textio.IsWord(below[0].At(0)):
		return false, nil
	case !isSquare:
		return true, nil
	}
	symmetric, hollow := describeSquare(withoutFirstColumn(below))
	if symmetric || hollow || p.Options.Format == csvFormat || p.ChoosesEnds() {
		return false, nil
	}
	return false, diag.Errorf(s.Head[top].Line, "this could be an adjacency matrix, or edges as pandas numbers their "+
		"rows and columns: name the columns source, target and weight, or give %s for the matrix",
		diag.WithFormat.Of("CSV"))
}
