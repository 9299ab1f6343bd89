package layout

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"
)

// BoxStyle gives the measures of a picture drawn by [Boxes].
type BoxStyle struct {
	// Label is the extent of a vertex, and Cell that of the room around it.
	Label, Cell Point
	// Header is the height kept free at the top of a box, and MinWidth its least width.
	Header, MinWidth float64
	// Gap lies between boxes, which wrap at PageWidth.
	Gap, PageWidth float64
	// Margin lies around them all, for the lines that must go around a box.
	Margin float64
	// InOrder lays the boxes out in their own order, as text is read.
	InOrder bool
	// Rightward has the links that should run from left to right inside a box.
	Rightward []Link
}

// BoxLayout is a box for each cluster and a place in it for each vertex.
type BoxLayout struct {
	Boxes    []Rect
	Vertices []Point
	Size     Point
}

// boxWork bounds the geometric tests that Boxes makes.
const boxWork = 40e6

// Boxes gives each cluster a grid of cells, so that nothing overlaps, and anneals
// the vertices within them toward short links that cross neither each other nor
// a label. The clusters partition 0..n-1. It suits up to about a hundred vertices.
func Boxes(n int, clusters [][]int, links []Link, style BoxStyle, deadline time.Time) BoxLayout {
	if n == 0 {
		return BoxLayout{}
	}
	random := newRandom()
	if len(links) == 0 {
		return LinkedBoxes(n, clusters, nil, nil, style)
	}
	testsPerMove := 4 * (1 + 2*float64(len(links))/float64(n)) * float64(n+len(links))
	moves := int(boxWork / testsPerMove)

	// Half the work goes to short trials of different boxes, and the rest to the best of them.
	var best *board
	least, trialMoves := math.Inf(1), 40*n
	halfTime := partWay(deadline, 0.5)
	for range pace(max(1, min(30, moves/2/trialMoves)), halfTime) {
		b := newBoard(n, clusters, links, style, random)
		b.arrangeBoxes(b.ties(), nil, random)
		b.anneal(min(trialMoves, moves/2), halfTime, random)
		if cost := b.totalCost(); cost < least {
			best, least = b, cost
		}
	}
	best.anneal(min(moves/2, 1000*n), deadline, random)
	best.trim(clusters)
	return best.BoxLayout
}

// LinkedBoxes is [Boxes] for weighted links between the clusters themselves. With
// nothing to untangle in a box, its vertices stay in order.
func LinkedBoxes(n int, clusters [][]int, links []Link, weights []float64, style BoxStyle) BoxLayout {
	if n == 0 {
		return BoxLayout{}
	}
	random := newRandom()
	b := newBoard(n, clusters, nil, style, random)
	b.arrangeBoxes(links, weights, random)
	b.trim(clusters)
	return b.BoxLayout
}

const boxPadding = 8

// board is a layout in the making.
type board struct {
	BoxLayout
	style      BoxStyle
	links      []Link
	neighbours [][]int
	clusterOf  []int
	// cells holds the cell centres of each cluster, and tenant the vertex in each or -1.
	cells  [][]Point
	tenant [][]int
}

func newBoard(n int, clusters [][]int, links []Link, style BoxStyle, random *rand.Rand) *board {
	b := &board{style: style, links: links, neighbours: neighbourLists(n, links), clusterOf: make([]int, n)}
	b.Vertices = make([]Point, n)
	for c, members := range clusters {
		cells, size := style.grid(len(members), 1+1.5*random.Float64())
		b.cells, b.Boxes = append(b.cells, cells), append(b.Boxes, Rect{Size: size})
		b.tenant = append(b.tenant, append(slices.Clone(members), slices.Repeat([]int{-1}, len(cells)-len(members))...))
		for _, v := range members {
			b.clusterOf[v] = c
		}
	}
	return b
}

// grid returns the cells of a box for count vertices, with some to spare, and its extent.
func (s BoxStyle) grid(count int, aspect float64) ([]Point, Point) {
	wanted := count + count/3
	columns := int(math.Round(math.Sqrt(float64(wanted) * aspect * s.Cell.Y / s.Cell.X)))
	columns = max(1, min(columns, count, int(s.PageWidth/s.Cell.X)))
	rows := (wanted + columns - 1) / columns
	size := Point{max(s.MinWidth, float64(columns)*s.Cell.X+2*boxPadding), s.Header + float64(rows)*s.Cell.Y}
	left := (size.X - float64(columns)*s.Cell.X) / 2
	cells := make([]Point, rows*columns)
	for i := range cells {
		cells[i] = Point{left + (float64(i%columns)+0.5)*s.Cell.X, s.Header + (float64(i/columns)+0.5)*s.Cell.Y}
	}
	return cells, size
}

// ties returns the links as they join the clusters.
func (b *board) ties() []Link {
	ties := make([]Link, len(b.links))
	for i, link := range b.links {
		ties[i] = Link{b.clusterOf[link.From], b.clusterOf[link.To]}
	}
	return ties
}

// arrangeBoxes swaps boxes while that brings tied clusters closer, and then puts the
// vertices in them. Nil weights mean 1 each.
func (b *board) arrangeBoxes(ties []Link, weights []float64, random *rand.Rand) {
	order, swaps := random.Perm(len(b.Boxes)), min(10*len(b.Boxes)*len(b.Boxes), 5000)
	if len(ties) == 0 || b.style.InOrder {
		slices.Sort(order)
		swaps = 0
	}
	pull := slices.Repeat([]float64{1}, len(ties))
	for i, weight := range weights {
		pull[i] = weight / slices.Max(weights)
	}
	length := func() (total float64) {
		b.Size = shelve(b.Boxes, order, b.style.PageWidth, b.style.Gap)
		for i, tie := range ties {
			total += pull[i] * b.Boxes[tie.From].Centre().Sub(b.Boxes[tie.To].Centre()).Length()
		}
		return total + b.Size.Y
	}
	least := length()
	for range swaps {
		i, j := random.IntN(len(order)), random.IntN(len(order))
		order[i], order[j] = order[j], order[i]
		if now := length(); now <= least {
			least = now
		} else {
			order[i], order[j] = order[j], order[i]
		}
	}
	length()
	for c, cells := range b.cells {
		for i, v := range b.tenant[c] {
			cells[i] = cells[i].Add(b.Boxes[c].Corner)
			if v >= 0 {
				b.Vertices[v] = cells[i]
			}
		}
	}
}

func (b *board) anneal(moves int, deadline time.Time, random *rand.Rand) {
	const hot, cold = 3.0, 0.05
	for progress := range pace(moves, deadline) {
		temperature := hot * math.Pow(cold/hot, progress)
		v := random.IntN(len(b.Vertices))
		c := b.clusterOf[v]
		from, to := slices.Index(b.tenant[c], v), random.IntN(len(b.tenant[c]))
		if from == to {
			continue
		}
		other := b.tenant[c][to]
		before := b.cost(v) + b.cost(other)
		b.swap(c, from, to)
		if b.cost(v)+b.cost(other)-before > temperature*random.ExpFloat64() {
			b.swap(c, from, to)
		}
	}
}

func (b *board) swap(cluster, i, j int) {
	tenant := b.tenant[cluster]
	tenant[i], tenant[j] = tenant[j], tenant[i]
	for _, cell := range [...]int{i, j} {
		if v := tenant[cell]; v >= 0 {
			b.Vertices[v] = b.cells[cluster][cell]
		}
	}
}

func (b *board) totalCost() (total float64) {
	for v := range b.Vertices {
		total += b.cost(v)
	}
	// A tall page has to be scrolled.
	return total + b.Size.Y/b.style.Cell.Y
}

// trim shrinks each box, and the page, to what is in it.
func (b *board) trim(clusters [][]int) {
	var corners []Point
	for c, members := range clusters {
		at := make([]Point, len(members))
		for i, v := range members {
			at[i] = b.Vertices[v]
		}
		used, old := Bounds(at), b.Boxes[c]
		size := Point{max(b.style.MinWidth, used.Size.X+b.style.Cell.X+2*boxPadding), b.style.Header + used.Size.Y + b.style.Cell.Y}
		left := max(old.Corner.X, min(used.Centre().X-size.X/2, old.Corner.X+old.Size.X-size.X))
		b.Boxes[c] = Rect{Point{left, used.Corner.Y - b.style.Cell.Y/2 - b.style.Header}, size}
		corners = append(corners, b.Boxes[c].Corner, b.Boxes[c].Corner.Add(size))
	}
	page := Bounds(corners).Grow(b.style.Margin)
	for c := range b.Boxes {
		b.Boxes[c].Corner = b.Boxes[c].Corner.Sub(page.Corner)
	}
	for v := range b.Vertices {
		b.Vertices[v] = b.Vertices[v].Sub(page.Corner)
	}
	b.Size = page.Size
}

// cost is the ugliness that depends on where v is. An empty cell, -1, has none.
func (b *board) cost(v int) (cost float64) {
	// A link that runs under a label seems to end there, which misleads; a crossing only distracts.
	const crossing, underLabel, overHeader, leftward = 1.5, 6, 3, 1.5
	if v < 0 {
		return 0
	}
	at, reach := b.Vertices, b.style.Label.Scale(0.5).Add(Point{3, 3})
	for _, u := range b.neighbours[v] {
		cost += at[v].Sub(at[u]).Length() / (b.style.Cell.X + b.style.Cell.Y) * 2
		for w, p := range at {
			if w != v && w != u && hitsBox(at[v], at[u], p, reach) {
				cost += underLabel
			}
		}
		for _, link := range b.links {
			if crosses(at[v], at[u], at[link.From], at[link.To]) {
				cost += crossing
			}
		}
		if b.clusterOf[u] != b.clusterOf[v] {
			cost += overHeader * float64(b.headersHit(at[v], at[u]))
		}
	}
	for _, link := range b.links {
		if link.From != v && link.To != v && hitsBox(at[link.From], at[link.To], at[v], reach) {
			cost += underLabel
		}
	}
	for _, link := range b.style.Rightward {
		if (link.From == v || link.To == v) && b.clusterOf[link.From] == b.clusterOf[link.To] && at[link.To].X < at[link.From].X {
			cost += leftward
		}
	}
	return cost
}

// headersHit counts the boxes whose title, in the top left corner, lies under a segment.
func (b *board) headersHit(p, q Point) (count int) {
	reach := Point{b.style.MinWidth / 2, b.style.Header / 2}
	for _, box := range b.Boxes {
		if hitsBox(p, q, box.Corner.Add(reach), reach) {
			count++
		}
	}
	return count
}

func turn(p, q, r Point) float64 { return (q.X-p.X)*(r.Y-p.Y) - (q.Y-p.Y)*(r.X-p.X) }

// crosses reports whether two segments meet away from their ends.
func crosses(p, q, r, s Point) bool {
	const slack = 1e-3
	return turn(p, q, r)*turn(p, q, s) < -slack && turn(r, s, p)*turn(r, s, q) < -slack
}

// hitsBox reports whether a segment meets the box that reaches so far from its centre.
func hitsBox(p, q, centre, reach Point) bool {
	half := Point{(q.X - p.X) / 2, (q.Y - p.Y) / 2}
	offset := Point{p.X + half.X - centre.X, p.Y + half.Y - centre.Y}
	return math.Abs(offset.X) <= reach.X+math.Abs(half.X) && math.Abs(offset.Y) <= reach.Y+math.Abs(half.Y) &&
		math.Abs(offset.X*half.Y-offset.Y*half.X) <= reach.X*math.Abs(half.Y)+reach.Y*math.Abs(half.X)
}
