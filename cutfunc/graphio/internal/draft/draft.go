// Package draft holds a graph as a parser leaves it, and turns its attributes into weights, groups, arcs
// and a cut. Every format fills in a [Draft], so these rules are the same for all.
package draft

import (
	"fmt"
	"iter"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/textio"
)

// Draft is a graph as a parser leaves it: not yet merged, weighed or checked.
type Draft struct {
	*Options
	Notes diag.Notes
	// Format is what the text turned out to be.
	Format string
	// IsTabular is set for delimited text, which has no list of vertices of its own.
	IsTabular bool
	// outranking, if set, is the key of an edge attribute that comes before any with a usual name of weights.
	outranking string
	// Noun is what errors call a vertex.
	Noun string

	// Vertices are either the numbers 1 to numbered, or have ids.
	Numbered int
	IDs      []string
	IndexOf  map[string]int32
	// idBlock holds copies of the latest ids.
	idBlock *strings.Builder
	// Aliases holds other names by which a vertex table may refer to the vertices.
	Aliases map[string]int32
	// namesSettled is set if no attribute could give better names than the ids.
	namesSettled bool

	// Edge e joins ends[2e] and ends[2e+1]. If netStart is set, the file holds
	// hyperedges, and that of number e has the pins ends[netStart[e]:netStart[e+1]].
	Ends     []int32
	NetStart []int32
	// network, if set, holds the edges and their weights instead, ready for use.
	Network *flat.Network
	// Direction is that of every edge but the exceptions.
	Direction  Direction
	exceptions map[int32]Direction

	// A format of bare numbers fills in the weights, or leaves them nil for all
	// ones. Any other fills in the attributes.
	VertexWeights, EdgeWeights []float64
	VertexAttrs, EdgeAttrs     *Attributes
	// The units of the weights and the delays are known once those are read.
	WeightUnit, EdgeUnit, DelayUnit string
	// Negated counts the weights that were replaced by their magnitudes.
	Negated int
}

// New returns an empty draft.
func New(c *Options, format string) *Draft {
	d := &Draft{
		Options:     c,
		Format:      format,
		Noun:        "vertex",
		IndexOf:     map[string]int32{},
		VertexAttrs: NewAttributes(c.VertexRoles()...),
	}
	d.EdgeAttrs = NewAttributes(d.EdgeRoles()...)
	return d
}

// NumVertices counts the vertices so far.
func (d *Draft) NumVertices() int { return d.Numbered + len(d.IDs) }

// NumEdges counts the edges or hyperedges so far.
func (d *Draft) NumEdges() int {
	if d.NetStart != nil {
		return len(d.NetStart) - 1
	}
	return len(d.Ends) / 2
}

// Vertex returns the vertex with an id, which it adds if it is new.
func (d *Draft) Vertex(id string) int32 {
	v, ok := d.IndexOf[id]
	if !ok {
		v, id = int32(len(d.IDs)), d.packed(id)
		d.IDs, d.IndexOf[id] = append(d.IDs, id), v
	}
	return v
}

// packed returns a copy of an id beside the others. Comparing with ids that lie all over the text would miss the cache.
func (d *Draft) packed(id string) string {
	const blockBytes = 4 << 10
	if d.idBlock == nil || d.idBlock.Cap()-d.idBlock.Len() < len(id) {
		d.idBlock = &strings.Builder{}
		d.idBlock.Grow(max(blockBytes, len(id)))
	}
	d.idBlock.WriteString(id)
	return d.idBlock.String()[d.idBlock.Len()-len(id):]
}

// Declare adds a vertex whose id must be new.
func (d *Draft) Declare(id string, line int) (int32, error) {
	before := len(d.IDs)
	if v := d.Vertex(id); len(d.IDs) > before {
		return v, nil
	}
	return 0, diag.Errorf(line, "%s %s is declared twice", d.Noun, textio.Quote(id))
}

// AddEdge returns the number of the new edge.
func (d *Draft) AddEdge(from, to int32) int32 {
	d.Ends = append(d.Ends, from, to)
	return int32(len(d.Ends)/2 - 1)
}

// pins yields the vertices and weight of each edge or hyperedge, reusing the slice.
func (d *Draft) pins() iter.Seq2[[]int, float64] {
	return func(yield func([]int, float64) bool) {
		var pins []int
		for e := range d.NumEdges() {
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

func (d *Draft) endsOf(e int) []int32 {
	if d.NetStart != nil {
		return d.Ends[d.NetStart[e]:d.NetStart[e+1]]
	}
	return d.Ends[2*e : 2*e+2]
}

func (d *Draft) weightOf(e int) float64 {
	if d.EdgeWeights == nil {
		return 1
	}
	return d.EdgeWeights[e]
}

// DescribeVertex names a vertex in a message.
func (d *Draft) DescribeVertex(v int32) string {
	if d.IDs != nil {
		return d.Noun + " " + textio.Quote(d.IDs[v])
	}
	return fmt.Sprintf("vertex %d", v+1)
}

// DescribeEdge names an edge in a message.
func (d *Draft) DescribeEdge(e int32) string {
	ends := d.endsOf(int(e))
	if len(ends) != 2 {
		return fmt.Sprintf("hyperedge %d", e+1)
	}
	return fmt.Sprintf("the edge from %s to %s", d.DescribeVertex(ends[0]), d.DescribeVertex(ends[1]))
}

// Reference is an id where an edge names it.
type Reference struct {
	ID   string
	Line int
}

// Resolver is the ends of edges in a format that may declare a vertex after its edges.
type Resolver struct {
	// Each waiting mention belongs at that position of the draft's ends.
	Waiting   []Reference
	positions []int
}

// AddEnd appends an end to the draft's edges.
func (l *Resolver) AddEnd(d *Draft, m Reference) {
	v, ok := d.IndexOf[m.ID]
	if !ok {
		l.Waiting, l.positions = append(l.Waiting, m), append(l.positions, len(d.Ends))
	}
	d.Ends = append(d.Ends, v)
}

// Resolve fills in the ends that waited. A file that declares vertices must declare them all.
func (l *Resolver) Resolve(d *Draft) error {
	declares := len(d.IDs) > 0
	for i, m := range l.Waiting {
		if _, ok := d.IndexOf[m.ID]; !ok && declares {
			return ErrUndeclared(m)
		}
		d.Ends[l.positions[i]] = d.Vertex(m.ID)
	}
	if !declares {
		d.Notes.Count(len(d.IDs), "vertex", "the file lists no nodes, so took %s from its edges")
	}
	return nil
}

// ErrUndeclared reports an edge to a vertex that the file does not list.
func ErrUndeclared(m Reference) error {
	return diag.Errorf(m.Line, "an edge names vertex %s, which is not among the nodes", textio.Quote(m.ID))
}

// NameByLabels puts the labels in place of the ids, as NetworkX does, if they tell all vertices apart.
func (d *Draft) NameByLabels(labels []string) {
	indexOf := make(map[string]int32, len(labels))
	for v, label := range labels {
		if label != "" {
			indexOf[label] = int32(v)
		}
	}
	switch {
	case len(indexOf) == 0 || d.VertexName != "":
	case len(indexOf) == len(d.IDs):
		d.IDs, d.IndexOf, d.namesSettled = labels, indexOf, true
	default:
		d.Notes.Addf("vertices are named by their ids, since some labels are missing or repeated")
		d.namesSettled = true
	}
}

// Ones returns n weights of 1.
func Ones(n int) []float64 {
	all := flat.Large[float64](n)
	for i := range all {
		all[i] = 1
	}
	return all
}

// ErrSecondGraph reports a file with more than one graph.
func ErrSecondGraph(line int) error {
	return diag.Errorf(line, "a second graph begins here: give each graph a file of its own")
}

// The limits on what a file may hold.
const (
	MaxVertices = 100_000_000
	// FreeItems is how many vertices a header may claim, or edges a DOT file may
	// imply, beyond what the length of the text accounts for.
	FreeItems = 4_000_000
	// maxAttributes bounds the distinct attributes of all vertices, or all edges,
	// that are remembered though nothing reads them.
	maxAttributes = 1000
)

// CheckVertexClaim refuses a header that would take memory out of proportion to its file.
func CheckVertexClaim(line, vertices, textBytes int) error {
	if vertices > MaxVertices {
		return diag.Errorf(line, "the header claims %d vertices, and the limit is %d", vertices, MaxVertices)
	}
	if vertices-FreeItems > textBytes {
		return diag.Errorf(line, "the header claims %d vertices in a file of %d bytes: "+
			"the limit is one per byte and %d more",
			vertices, textBytes, FreeItems)
	}
	return nil
}

// LookUp finds a vertex as a table may name it.
func (d *Draft) LookUp(id string) (int32, bool) {
	if d.Numbered > 0 {
		v, ok := textio.SerialIndex(id, d.Numbered)
		return int32(v), ok
	}
	// macOS and Windows compose accents differently.
	for _, form := range []string{id, norm.NFC.String(id), norm.NFD.String(id)} {
		if v, ok := d.IndexOf[form]; ok {
			return v, true
		}
	}
	v, ok := d.Aliases[id]
	return v, ok
}
