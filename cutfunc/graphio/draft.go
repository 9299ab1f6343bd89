package graphio

import (
	"fmt"
	"iter"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/textio"
)

// draft is a graph as a parser leaves it: not yet merged, weighed or checked.
type draft struct {
	*config
	notes notes
	// format is what the text turned out to be.
	format Format
	// noun is what errors call a vertex.
	noun string

	// Vertices are either the numbers 1 to numbered, or have ids.
	numbered int
	ids      []string
	indexOf  map[string]int32
	// aliases holds other names by which a vertex table may refer to the vertices.
	aliases map[string]int32
	// namesSettled is set if no attribute could give better names than the ids.
	namesSettled bool

	// Edge e joins ends[2e] and ends[2e+1]. If netStart is set, the file holds
	// hyperedges, and that of number e has the pins ends[netStart[e]:netStart[e+1]].
	ends     []int32
	netStart []int32
	// network, if set, holds the edges and their weights instead, ready for use.
	network *flat.Network
	// direction is that of every edge but the exceptions.
	direction  direction
	exceptions map[int32]direction

	// A format of bare numbers fills in the weights, or leaves them nil for all
	// ones. Any other fills in the attributes.
	vertexWeights, edgeWeights []float64
	vertexAttrs, edgeAttrs     *attributes
	// negated counts the weights that were replaced by their magnitudes.
	negated int
}

func newDraft(c *config, format Format) *draft {
	d := &draft{
		config:      c,
		format:      format,
		noun:        "vertex",
		indexOf:     map[string]int32{},
		vertexAttrs: newAttributes(c.vertexRoles()...),
	}
	d.edgeAttrs = newAttributes(d.edgeRoles()...)
	return d
}

func (d *draft) numVertices() int { return d.numbered + len(d.ids) }

func (d *draft) numEdges() int {
	if d.netStart != nil {
		return len(d.netStart) - 1
	}
	return len(d.ends) / 2
}

// vertex returns the vertex with an id, which it adds if it is new.
func (d *draft) vertex(id string) int32 {
	v, ok := d.indexOf[id]
	if !ok {
		v = int32(len(d.ids))
		d.ids, d.indexOf[id] = append(d.ids, id), v
	}
	return v
}

// declare adds a vertex whose id must be new.
func (d *draft) declare(id string, line int) (int32, error) {
	before := len(d.ids)
	if v := d.vertex(id); len(d.ids) > before {
		return v, nil
	}
	return 0, textio.Errorf(line, "%s %s is declared twice", d.noun, textio.Quote(id))
}

// addEdge returns the number of the new edge.
func (d *draft) addEdge(from, to int32) int32 {
	d.ends = append(d.ends, from, to)
	return int32(len(d.ends)/2 - 1)
}

// pins yields the vertices and weight of each edge or hyperedge, reusing the slice.
func (d *draft) pins() iter.Seq2[[]int, float64] {
	return func(yield func([]int, float64) bool) {
		var pins []int
		for e := range d.numEdges() {
			pins = pins[:0]
			for _, v := range d.endsOf(e) {
				pins = append(pins, int(v))
			}
			if !yield(pins, d.weightOf(e)) {
				return
			}
		}
	}
}

func (d *draft) endsOf(e int) []int32 {
	if d.netStart != nil {
		return d.ends[d.netStart[e]:d.netStart[e+1]]
	}
	return d.ends[2*e : 2*e+2]
}

func (d *draft) weightOf(e int) float64 {
	if d.edgeWeights == nil {
		return 1
	}
	return d.edgeWeights[e]
}

func (d *draft) describeVertex(v int32) string {
	if d.ids != nil {
		return d.noun + " " + textio.Quote(d.ids[v])
	}
	return fmt.Sprintf("vertex %d", v+1)
}

func (d *draft) describeEdge(e int32) string {
	ends := d.endsOf(int(e))
	if len(ends) != 2 {
		return fmt.Sprintf("hyperedge %d", e+1)
	}
	return fmt.Sprintf("the edge from %s to %s", d.describeVertex(ends[0]), d.describeVertex(ends[1]))
}

// mention is an id where an edge names it.
type mention struct {
	id   string
	line int
}

// link is the ends of edges in a format that may declare a vertex after its edges.
type link struct {
	// Each waiting mention belongs at that position of the draft's ends.
	waiting   []mention
	positions []int
}

// addEnd appends an end to the draft's edges.
func (l *link) addEnd(d *draft, m mention) {
	v, ok := d.indexOf[m.id]
	if !ok {
		l.waiting, l.positions = append(l.waiting, m), append(l.positions, len(d.ends))
	}
	d.ends = append(d.ends, v)
}

// resolve fills in the ends that waited. A file that declares vertices must declare them all.
func (l *link) resolve(d *draft) error {
	declares := len(d.ids) > 0
	for i, m := range l.waiting {
		if _, ok := d.indexOf[m.id]; !ok && declares {
			return errUndeclared(m)
		}
		d.ends[l.positions[i]] = d.vertex(m.id)
	}
	if !declares {
		d.notes.count(len(d.ids), "vertex", "the file lists no nodes, so took %s from its edges")
	}
	return nil
}

func errUndeclared(m mention) error {
	return textio.Errorf(m.line, "an edge names vertex %s, which is not among the nodes", textio.Quote(m.id))
}

// nameByLabels puts the labels in place of the ids, as NetworkX does, if they tell all vertices apart.
func (d *draft) nameByLabels(labels []string) {
	indexOf := make(map[string]int32, len(labels))
	for v, label := range labels {
		if label != "" {
			indexOf[label] = int32(v)
		}
	}
	switch {
	case len(indexOf) == 0 || d.vertexName != "":
	case len(indexOf) == len(d.ids):
		d.ids, d.indexOf, d.namesSettled = labels, indexOf, true
	default:
		d.notes.addf("vertices are named by their ids, since some labels are missing or repeated")
		d.namesSettled = true
	}
}

func ones(n int) []float64 {
	all := flat.Large[float64](n)
	for i := range all {
		all[i] = 1
	}
	return all
}
