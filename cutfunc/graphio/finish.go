package graphio

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// finish turns the draft into a graph. The vertex table may be nil.
func (d *draft) finish(vertexTable *attributes) (g Graph, err error) {
	if n := d.numVertices(); n > maxVertices {
		return Graph{}, fmt.Errorf("there are %d vertices, and the limit is %d", n, maxVertices)
	}
	if d.format.isTabular() || d.format == SIF || d.format == LGL {
		d.noteLookalikes()
	}
	if err := d.describeVertices(&g, vertexTable); err != nil {
		return Graph{}, err
	}
	if g.Attributes, err = d.extrasFrom(vertexTable); err != nil {
		return Graph{}, err
	}
	g.Unread = d.unreadAttributes(vertexTable)
	if d.edgeWeights == nil && d.network == nil {
		if d.edgeWeights, err = d.weightsFrom(d.edgeAttrs, true); err != nil {
			return Graph{}, err
		}
	}
	d.notes.count(d.negated, "negative edge weight", "used the magnitude of %s")
	if err := d.describeArcs(&g); err != nil {
		return Graph{}, err
	}
	if g.Cut, err = d.cut(); err != nil {
		return Graph{}, err
	}
	g.Format, g.Notes = d.format, d.notes
	return g, nil
}

// describeVertices fills in each property from the vertex table if it has it,
// and otherwise from the graph's own file.
func (d *draft) describeVertices(g *Graph, table *attributes) error {
	steps := []struct {
		role
		read func(*attributes) error
	}{
		{d.vertexWeightRole(), func(s *attributes) (err error) {
			if g.Weights = d.vertexWeights; g.Weights == nil || s == table {
				g.Weights, err = d.weightsFrom(s, false)
			}
			return err
		}},
		{d.terminalRole(), func(s *attributes) (err error) { g.Terminals, err = d.terminalsFrom(s); return err }},
		{d.togetherRole(), func(s *attributes) (err error) { g.Together, err = d.groupsFrom(s); return err }},
		{d.nameRole(), func(s *attributes) (err error) { g.Names, err = d.namesFrom(s); return err }},
	}
	for _, step := range steps {
		source := d.vertexAttrs
		inGraph := len(source.candidates(step.role)) > 0 || step.numeric && d.vertexWeights != nil
		if table != nil && (!inGraph || d.replaces(table, step.role)) {
			if source = table; inGraph {
				d.notes.addf("the vertex table replaces each %s in the graph's own file", step.meaning)
			}
		}
		if err := step.read(source); err != nil {
			return source.locate(err)
		}
	}
	if g.Weights == nil {
		g.Weights = ones(d.numVertices())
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

// replaces reports whether the vertex table has a column to take the place of the graph's own attribute.
// One that was asked for in its own right, such as a resource called "cpu", does so only by the role's very name.
func (d *draft) replaces(table *attributes, r role) bool {
	return slices.ContainsFunc(table.candidates(r), func(a *attribute) bool {
		return !d.isExtra(a) || a.key == attributeKey(r.chosen) || r.chosen == "" && a.key == r.usual[0]
	})
}
