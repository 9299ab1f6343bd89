package draft

import (
	"cmp"
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/textio"
)

// SplitEnds returns the vertices that one end of an edge names: those of a list if the caller asked for that.
func (c *Options) SplitEnds(text string) (names []string) {
	if c.ListSeparator == "" && text != "" {
		return []string{text}
	}
	if textio.IsBracketed(text) {
		return textio.SplitList(text)
	}
	isSeparator := func(r rune) bool { return strings.ContainsRune(c.ListSeparator, r) }
	for name := range strings.FieldsFuncSeq(text, isSeparator) {
		if name := textio.Trim(name); name != "" {
			names = append(names, name)
		}
	}
	return names
}

// CheckImplied refuses lists of sources and targets whose edges would be out of proportion to the text.
func (d *Draft) CheckImplied(sources, targets, textBytes, line int) error {
	if int64(d.NumEdges())+int64(sources)*int64(targets) > min(int64(textBytes)+FreeItems, textio.MaxBytes/2) {
		return diag.Errorf(line, "the lists imply too many edges: the limit is one per byte of the file and %d more",
			FreeItems)
	}
	return nil
}

// NoteLists warns of a name that may be a list, in a format where any name makes a new vertex.
func (d *Draft) NoteLists() {
	if strings.Contains(d.ListSeparator, " ") {
		return
	}
	example, marked := "", 0
	isVertex := func(name string) bool { _, ok := d.IndexOf[name]; return ok }
	for _, id := range d.IDs {
		if !strings.ContainsAny(id, ",;|[ ") {
			continue
		}
		list := textio.SplitList(strings.TrimSuffix(strings.TrimPrefix(id, "("), ")"))
		words := strings.Fields(id)
		isOfVertices := (len(list) > 1 || textio.IsBracketed(id)) && slices.ContainsFunc(list, isVertex) ||
			len(words) > 1 && len(Filter(words, isVertex)) == len(words)
		if isOfVertices || textio.HasRange(id) {
			example, marked = id, 0
			break
		}
		// People's names have a space after the comma, and pairs have brackets.
		if len(textio.SplitList(id)) > 1 && (!strings.Contains(id, ", ") || textio.IsBracketed(id)) {
			example = cmp.Or(example, id)
			marked++
		}
	}
	if example != "" && marked < len(d.IDs) {
		d.Notes.Addf("took %s as one name (%s splits lists of vertices)", textio.Quote(example), diag.WithListSeparator)
	}
}
