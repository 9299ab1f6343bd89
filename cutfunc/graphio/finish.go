package graphio

import (
	"errors"
	"math"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
)

// finish turns the draft into a graph. The vertex table may be nil.
func finish(d *draft.Draft, vertexTable *draft.Attributes) (g Graph, err error) {
	if n := d.NumVertices(); n > draft.MaxVertices {
		return Graph{}, diag.Newf("there are %d vertices, and the limit is %d", n, draft.MaxVertices)
	}
	if format := Format(d.Format); format.isTabular() || format == SIF || format == LGL {
		d.NoteLookalikes()
	}
	if err := describeVertices(d, &g, vertexTable); err != nil {
		return Graph{}, err
	}
	if g.Attributes, err = extrasFrom(d, vertexTable); err != nil {
		return Graph{}, err
	}
	noteMissingAmounts(d, g.Attributes)
	g.Unread = d.UnreadAttributes(vertexTable)
	if d.EdgeWeights == nil && d.Network == nil {
		if d.EdgeWeights, err = d.WeightsFrom(d.EdgeAttrs, true); err != nil {
			return Graph{}, err
		}
	}
	d.Notes.Count(d.Negated, "negative edge weight", "used the magnitude of %s")
	g.Format, g.Directed = Format(d.Format), d.IsDirected()
	if g.Arcs, g.Feedback, err = d.ListArcs(); err != nil {
		return Graph{}, err
	}
	d.NoteMisplacedRules()
	g.WeightUnit, g.EdgeUnit, g.DelayUnit = d.WeightUnit, d.EdgeUnit, d.DelayUnit
	if g.Cut, err = d.Cut(); err != nil {
		return Graph{}, err
	}
	return g, nil
}

// describeVertices fills in each property from the vertex table if it has it,
// and otherwise from the graph's own file.
func describeVertices(d *draft.Draft, g *Graph, table *draft.Attributes) error {
	steps := []struct {
		draft.Role
		read func(*draft.Attributes) error
	}{
		{d.VertexWeightRole(), func(s *draft.Attributes) (err error) {
			g.Weights = d.VertexWeights
			if g.Weights == nil || s == table {
				g.Weights, err = d.WeightsFrom(s, false)
			}
			return err
		}},
		{d.TerminalRole(), func(s *draft.Attributes) (err error) { g.Terminals, err = d.TerminalsFrom(s); return err }},
		{d.TogetherRole(), func(s *draft.Attributes) (err error) { g.Together, err = d.GroupsFrom(s); return err }},
		{d.NameRole(), func(s *draft.Attributes) error {
			names, err := d.NamesFrom(s)
			g.Names = NumberedNames(d.Numbered)
			if names != nil {
				g.Names = NewNames(names)
			}
			return err
		}},
	}
	for _, step := range steps {
		source := d.VertexAttrs
		inGraph := len(source.Candidates(step.Role)) > 0 || step.Numeric && d.VertexWeights != nil
		if table != nil && (!inGraph || d.Replaces(table, step.Role)) {
			source = table
			if inGraph {
				d.Notes.Addf("the vertex table replaces each %s in the graph's own file", step.Meaning)
			}
		}
		if err := step.read(source); err != nil {
			return source.Locate(err)
		}
	}
	if g.Weights == nil {
		g.Weights = draft.Ones(d.NumVertices())
	}
	total := 0.0
	for _, w := range g.Weights {
		total += w
	}
	if math.IsInf(total, 0) {
		return errors.New("the vertex weights add up to more than a float64 holds")
	}
	return nil
}
