package tabular

import (
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/sheet"
	"github.com/symsub/symsub/internal/textio"
)

// findLists takes a column such as depends_on for one of lists, unless the tasks' own names have such marks.
func (p *edgeTableParser) findLists() {
	const marks = ",;|"
	s, source, target := p.sheet, p.endColumns[0], p.endColumns[1]
	isMarked := func(column int) bool {
		return slices.ContainsFunc(s.Head, func(r sheet.Row) bool { return strings.ContainsAny(r.At(column), marks) })
	}
	if !slices.Contains(draft.Prerequisites, textio.Key(textio.FieldAt(s.Header, source))) {
		return
	}
	p.targetFirst = !p.ChoosesEnds() && target < source
	if p.ListSeparator == "" && !isMarked(target) {
		own := *p.Options
		p.Options, own.ListSeparator = &own, marks
		if isMarked(source) {
			p.Notes.Addf("read each cell of %s as a list", textio.Quote(s.Header[source]))
		}
	}
}

// edgesOfLists joins each source to each target.
func (p *edgeTableParser) edgesOfLists(names [2][]string, fields []string, line int) error {
	if err := p.CheckImplied(len(names[0]), len(names[1]), len(p.sheet.Text), line); err != nil {
		return err
	}
	var ends [2][]int32
	for side := range ends {
		if p.targetFirst {
			side = 1 - side
		}
		for _, name := range names[side] {
			ends[side] = append(ends[side], p.vertex(side, name))
		}
	}
	for _, from := range ends[0] {
		for _, to := range ends[1] {
			if err := p.edge(from, to, fields, line); err != nil {
				return err
			}
		}
	}
	return nil
}
