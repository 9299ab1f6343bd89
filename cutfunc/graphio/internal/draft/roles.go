package draft

import (
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/quantity"
	"github.com/symsub/symsub/internal/textio"
)

// Role is a use for an attribute, such as the edge weight.
type Role struct {
	Meaning string
	option  diag.Setting
	// Chosen is the user's choice of attribute. Without one, the first of usual
	// is taken, or else the only other one that the file has.
	Chosen  string
	usual   []string
	Numeric bool
	// outranking, if set, is taken before any usual name.
	outranking string
	// isExtra is set for the role of [WithAttribute], which goes by name alone.
	isExtra bool
	// hasUnit is set for amounts, where the choice "memory" also finds "memory_gb".
	hasUnit bool
}

// The usual names of attributes, by their keys.
var (
	usualVertexWeights = []string{
		"weight", "weights", "nodeweight", "vertexweight", "cost", "load", "cpu", "gewicht", "poids", "peso",
	}
	UsualEdgeWeights = []string{
		"weight",
		"weights",
		"edgeweight", "w", "value", "cost", "capacity", "rate", "traffic", "bandwidth", "bytes", "volume", "count",
		"gewicht", "poids", "peso",
	}
	usualTerminals = []string{"terminal", "isterminal", "terminals"}
)

// EdgeWeightRole is the role of the edges' weights.
func (d *Draft) EdgeWeightRole() Role {
	return Role{
		Meaning: "edge weight", option: diag.WithEdgeWeight,
		Chosen: d.EdgeWeight, usual: UsualEdgeWeights, Numeric: true, hasUnit: true, outranking: d.outranking,
	}
}

func (c *Options) delayRole() Role {
	return Role{Meaning: "delay", option: diag.WithDelay, Chosen: c.Delay, hasUnit: true}
}

func (c *Options) feedbackRole() Role {
	return Role{
		Meaning: "mark of feedback", option: diag.WithFeedbackAttr,
		Chosen: c.Feedback, usual: []string{"feedback", "isfeedback"},
	}
}

// EdgeRoles lists the roles of the edges' attributes.
func (d *Draft) EdgeRoles() []Role {
	if !d.Arcs {
		return []Role{d.EdgeWeightRole()}
	}
	return []Role{d.EdgeWeightRole(), d.delayRole(), d.feedbackRole()}
}

// VertexWeightRole is the role of the vertices' weights.
func (c *Options) VertexWeightRole() Role {
	return Role{
		Meaning: "vertex weight", option: diag.WithVertexWeight,
		Chosen: c.VertexWeight, usual: usualVertexWeights, Numeric: true, hasUnit: true,
	}
}

// TerminalRole is the role of the marks of terminals.
func (c *Options) TerminalRole() Role {
	return Role{Meaning: "terminal", option: diag.WithTerminalAttr, Chosen: c.Terminal, usual: usualTerminals}
}

// TogetherRole is the role of the groups that share a cluster.
func (c *Options) TogetherRole() Role {
	return Role{Meaning: "group", option: diag.WithTogetherAttr, Chosen: c.Together, usual: []string{"together"}}
}

// NameRole is the role of the names that replace the ids.
func (c *Options) NameRole() Role {
	return Role{Meaning: "name", option: diag.WithVertexName, Chosen: c.VertexName}
}

// VertexRoles lists the roles of the vertices' attributes.
func (c *Options) VertexRoles() []Role {
	return append(c.ExtraRoles(), c.VertexWeightRole(), c.TerminalRole(), c.TogetherRole(), c.NameRole())
}

// ExtraRoles lists the roles of the attributes that were asked for by name.
func (c *Options) ExtraRoles() (roles []Role) {
	for _, e := range c.Extras {
		roles = append(roles, e.Role())
	}
	return roles
}

// IsChosen reports whether the user named an attribute.
func (r Role) IsChosen() bool { return r.Chosen != "" && r.Chosen != None }

// MayTake reports whether an attribute has a name or number that suits the role.
func (r Role) MayTake(a *Attribute) bool {
	switch {
	case r.Chosen == "":
		return slices.Contains(r.usual, a.Key) || slices.Contains(r.usual, a.innerKey) ||
			r.outranking != "" && a.Key == r.outranking
	case r.Chosen == None && !r.isExtra:
		return false
	}
	key := AttributeKey(r.Chosen)
	return a.Key == key || a.innerKey == key && key != "" || a.Position == r.Chosen && !r.isExtra ||
		r.hasUnit && a.inner != "" && stemKey(a.inner) == stemKey(r.Chosen)
}

// stemKey is [AttributeKey] without a unit at the name's end either, as in "memory_gb".
func stemKey(name string) string {
	stem, _ := quantity.OfHeader(name)
	return textio.Key(strings.TrimSuffix(strings.TrimRight(stem, " /,"), " in"))
}

// AttributeKey is [textio.Key] without a unit, as in "Weight (MB/s)".
func AttributeKey(name string) string {
	if at := strings.IndexAny(name, quantity.Brackets); at > 0 {
		name = name[:at]
	}
	return textio.Key(name)
}

// advise adds to a fault in an attribute's value how to choose another attribute.
func (r Role) advise(err error) error {
	if r.isExtra {
		return err
	}
	return diag.Advise(err, "%s chooses another attribute, or none", r.option)
}

// Role returns the role that goes by this name alone.
func (e Extra) Role() Role {
	return Role{Meaning: textio.Quote(e.Name), Chosen: e.Name, isExtra: true, hasUnit: e.Kind == amountsKind}
}

// isExtra reports whether the caller asked for the attribute by name.
func (c *Options) isExtra(a *Attribute) bool {
	return slices.ContainsFunc(c.Extras, func(e Extra) bool { return a.Key == AttributeKey(e.Name) })
}

// Replaces reports whether the vertex table has a column to take the place of the graph's own attribute.
// One that was asked for in its own right, such as a resource called "cpu", does so only by the role's very name.
func (d *Draft) Replaces(table *Attributes, r Role) bool {
	return slices.ContainsFunc(table.Candidates(r), func(a *Attribute) bool {
		return !slices.ContainsFunc(d.ExtraRoles(), func(r Role) bool { return r.MayTake(a) }) ||
			a.Key == AttributeKey(r.Chosen) || r.Chosen == "" && a.Key == r.usual[0]
	})
}

// PreferEdgeWeight puts an attribute before the usual ones. It must come before any edge is read.
func (d *Draft) PreferEdgeWeight(key string) {
	d.outranking = key
	d.EdgeAttrs = NewAttributes(d.EdgeRoles()...)
}

// RefuseEdgeAttribute rejects a choice of edge weight in a format whose weights have no names.
func (d *Draft) RefuseEdgeAttribute() error {
	if d.EdgeWeightRole().IsChosen() && textio.Key(d.EdgeWeight) != "weight" {
		return diag.Newf("%s is %s, but the %s format has no named attributes",
			diag.WithEdgeWeight, textio.Quote(d.EdgeWeight), d.Format)
	}
	return nil
}

// UsualWeights returns the usual names of the weights of vertices and of edges.
func UsualWeights() []string { return slices.Concat(usualVertexWeights, UsualEdgeWeights) }
