package graphio

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/dot"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/flink"
	"github.com/symsub/symsub/cutfunc/graphio/internal/gml"
	"github.com/symsub/symsub/cutfunc/graphio/internal/linewise"
	"github.com/symsub/symsub/cutfunc/graphio/internal/numeric"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
	"github.com/symsub/symsub/cutfunc/graphio/internal/tabular"
	"github.com/symsub/symsub/cutfunc/graphio/internal/xmlgraph"
	"github.com/symsub/symsub/internal/textio"
)

// signatureBytes is how much text is searched for a format's signature.
const signatureBytes = 64 << 10

// parse reads text in the format that the user, the text's signature or the
// file's extension gives, in that order, and failing those by its shape.
func (c *config) parse(text string) (*draft.Draft, error) {
	if textio.Trim(text) == "" {
		return nil, errors.New("the input is empty")
	}
	head, byName := text[:min(len(text), signatureBytes)], formatOfFile(c.fileName)
	signed := formatOfSignature(text)
	if signed == "" {
		if err := refuseForeign(head, c.opts.Format != "" || byName == CSV); err != nil {
			return nil, err
		}
	}
	if format := cmp.Or(Format(c.opts.Format), signed); format != "" {
		return c.parseAs(format, text)
	}
	switch {
	case linewise.IsExtendedSIF(head) && !c.describesTable():
		return c.parseAs(SIF, text)
	case tabular.HasNetworkXBanner(head) && (byName == "" || byName == CSV) && !c.opts.ChoosesEnds():
		return c.parseAs(AdjacencyList, text)
	case (byName == "" || byName == METIS) && !c.describesTable() && numeric.ScotchHeader.MatchString(head):
		return c.parseAs(Scotch, text)
	// Other tools call their files .grf too.
	case byName != "" && (byName != Scotch || numeric.ScotchVersion.MatchString(head)):
		return c.parseByName(byName, text)
	case c.describesTable():
		return c.parseAs(EdgeList, text)
	}
	return c.parseUnnamed(text)
}

// describesTable reports whether the caller gave an option that only a table has.
func (c *config) describesTable() bool {
	return c.opts.Delimiter != 0 || c.opts.Header != draft.FindHeader || c.opts.ChoosesEnds() ||
		c.opts.ListSeparator != ""
}

func (c *config) parseByName(format Format, text string) (*draft.Draft, error) {
	d, err := c.parseAs(format, text)
	if err != nil && format == METIS && numeric.IsMETISMesh(text, false) {
		return nil, numeric.ErrMesh
	}
	if err != nil && format == METIS && !measureShape(text).mayBeMETIS() {
		// Other tools call their files .graph too.
		if _, other := c.parseAs(EdgeList, text); other == nil {
			err = diag.Advise(err, "if this is an edge list, give %s", diag.WithFormat.Of("EdgeList"))
		}
	}
	return d, err
}

// parseUnnamed reads a text with no signature and no known extension. An edge list is the last resort.
func (c *config) parseUnnamed(text string) (*draft.Draft, error) {
	for _, candidate := range []struct {
		format Format
		judge  func(text string) linewise.Verdict
	}{{TGF, linewise.JudgeTGF}, {LGL, linewise.JudgeLGL}} {
		name := strings.ToUpper(string(candidate.format))
		switch candidate.judge(text) {
		case linewise.SurelyIs:
			return c.parseAs(candidate.format, text)
		case linewise.MayBe:
			return nil, diag.Newf("this could be %s or an edge list with comments: choose with %s or %s",
				name, diag.WithFormat.Of(name), diag.WithFormat.Of("EdgeList"))
		case linewise.IsNot:
		}
	}
	d, err := c.parseByShape(text)
	isNamedMesh := strings.HasSuffix(strings.TrimSuffix(strings.ToLower(c.fileName), ".gz"), ".mesh")
	if (err != nil || Format(d.Format) == EdgeList) && (isNamedMesh || c.opts.EdgeWeight == "") &&
		numeric.IsMETISMesh(text, isNamedMesh) {
		return nil, numeric.ErrMesh
	}
	return d, err
}

func formatOfSignature(text string) Format {
	head := text[:min(len(text), signatureBytes)]
	s := scan.Scanner{Text: head}
	first := s.SkipSpace()
	switch lower := strings.ToLower(s.Text[s.At:min(s.At+20, len(head))]); {
	case first-'0' <= 9:
		return ""
	case first == '%' && strings.HasPrefix(strings.TrimLeft(lower, "% "), "matrixmarket"):
		return MatrixMarket
	case first == '{' && s.ComesAfter("\"'/}\x00"), first == '[' && s.ComesAfter("{[]"):
		return JSON
	case slices.ContainsFunc([]string{"<?xml", "<!", "<graphml", "<gexf"}, func(tag string) bool {
		return strings.HasPrefix(lower, tag)
	}), first == '<' && xmlgraph.IsClosed(text):
		if xmlgraph.Root(head) == "gexf" {
			return GEXF
		}
		return GraphML
	}
	switch {
	case flink.HasBanner(text):
		return Flink
	case dot.Begins(head):
		return DOT
	case gml.Begins(head):
		return GML
	}
	return ""
}
