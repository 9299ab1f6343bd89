package linewise

import (
	"errors"
	"strings"
	"unicode"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/internal/textio"
)

// ParseTGF reads the Trivial Graph Format: rows of an id and its label, a row "#", and rows of two ids and a label.
func ParseTGF(text string, d *draft.Draft) error {
	var labels []string
	var edges draft.Resolver
	inEdges := false
	for number, line := range filledLines(text) {
		id, label := cutWord(line)
		switch {
		case id == "#" && !inEdges:
			inEdges = true
		case !inEdges:
			v, err := d.Declare(id, number)
			if err != nil {
				return err
			}
			labels = append(labels, label)
			d.VertexAttrs.Named("label").Set(v, label, number)
		case label == "":
			return diag.Errorf(number, "an edge of TGF needs two ids, and this has only %s", textio.Quote(id))
		default:
			target, label := cutWord(label)
			d.EdgeAttrs.Named("label").Set(int32(d.NumEdges()), label, number)
			edges.AddEnd(d, draft.Reference{ID: id, Line: number})
			edges.AddEnd(d, draft.Reference{ID: target, Line: number})
		}
	}
	if !inEdges {
		return errors.New(`there is no row "#", which in TGF stands between the nodes and the edges`)
	}
	if err := edges.Resolve(d); err != nil {
		return err
	}
	d.NameByLabels(labels)
	return nil
}

// cutWord returns the first word of a trimmed line, and the rest.
func cutWord(line string) (word, rest string) {
	if at := strings.IndexFunc(line, unicode.IsSpace); at >= 0 {
		return line[:at], textio.Trim(line[at:])
	}
	return line, ""
}

// Verdict is how well a text fits a format that has no signature.
type Verdict int

// The verdicts.
const (
	IsNot Verdict = iota
	// MayBe is for a text that would do for an edge list too.
	MayBe
	SurelyIs
)

// JudgeTGF looks for distinct ids above a row "#", and edges between them below it.
func JudgeTGF(text string) Verdict {
	if !strings.Contains(text, "#") {
		return IsNot
	}
	labelOf, inEdges, edges := map[string]string{}, false, 0
	for _, line := range filledLines(text) {
		id, rest := cutWord(line)
		_, isDeclared := labelOf[id]
		switch {
		case line == "#" && !inEdges:
			inEdges = true
		case textio.HasCommentMark(line) || isDeclared != inEdges:
			return IsNot
		case inEdges:
			target, _ := cutWord(rest)
			if _, ok := labelOf[target]; !ok {
				return IsNot
			}
			edges++
		default:
			labelOf[id] = rest
		}
	}
	if !inEdges {
		return IsNot
	}
	// In an edge list with an empty comment, the labels would be vertices.
	for id, label := range labelOf {
		second, _ := cutWord(label)
		if _, isID := labelOf[second]; isID && second != id && edges > 0 {
			return MayBe
		}
		if edges == 0 && (!textio.IsDigits(id) || textio.IsNumber(second)) {
			return IsNot
		}
	}
	return SurelyIs
}
