package report

import (
	"fmt"
	"math"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/symsub/symsub/internal/report/layout"
)

const (
	maxDrawnClusters = 300
	// Only the heaviest links between clusters are drawn, this many per cluster.
	linksPerCluster = 6
	maxDiscLabel    = 4
	// A name below a disc may be this many radii wide.
	captionWidth  = 4
	captionHeight = 20
)

// drawClusterGraph shows each cluster as a ring gauge of its load, and the cut between each pair as a line.
func (c Clustering) drawClusterGraph(x crossings, hues []hue) *canvas {
	shown := slices.DeleteFunc(c.fullest(maxDrawnClusters), c.isEmpty)
	links, weights := x.among(shown, linksPerCluster)
	radius := max(13, min(34, 150/math.Sqrt(float64(len(shown)))))
	// density is 1 for a sparse graph, and grows with the lines at each cluster, which need room and less ink.
	density := max(1, float64(len(links))/float64(len(shown))/1.5)
	// Names too long for the discs go below them, and need more room on every side.
	room := point(2*radius, 2*radius)
	isLong := func(i int) bool { return utf8.RuneCountInString(c.shownName(i)) > maxDiscLabel }
	captioned := slices.ContainsFunc(shown, isLong)
	if captioned {
		room = point(captionWidth*radius, 2*radius+captionHeight)
	}
	var at []layout.Point
	if c.staged {
		at = placeStages(len(shown), room.X+1.5*radius)
	} else {
		at = placeClusters(len(shown), links, radius, room.X+0.7*radius, density)
	}
	picture := &canvas{size: layout.Bounds(at).Size.Add(room)}
	discs := make([]layout.Rect, len(at))
	for i := range at {
		at[i] = at[i].Add(point(room.X/2, radius))
		discs[i] = layout.Around(at[i], point(2*radius, 2*radius))
	}

	paths, router := make([]layout.Path, len(links)), picture.router(discs, nil)
	feeds := c.arrows(c.Labels)
	widest := radius / 3
	if feeds != nil {
		widest /= 2 // or a line would swallow its arrowhead
	}
	covers := func(i int) func(layout.Point) bool {
		return func(p layout.Point) bool { return p.Sub(at[i]).Length() < radius+2 }
	}
	picture.printf(`<g opacity="%.2f">`, 0.7/math.Sqrt(density))
	for i, link := range links {
		paths[i] = router.Route(at[link.From], at[link.To])
		width := 0.6 + widest/math.Sqrt(density)*weights[i]/max(weights[len(weights)-1], math.SmallestNonzeroFloat64)
		from, to := shown[link.From], shown[link.To]
		picture.group("edge", c.describeLink(from, to, weights[i]), func() {
			picture.curve(paths[i], boundaryColour, width)
			picture.arrowhead(paths[i], false, covers(link.To), feeds.between(from, to), boundaryColour, 1.5*width)
			picture.arrowhead(paths[i], true, covers(link.From), feeds.between(to, from), boundaryColour, 1.5*width)
		})
	}
	picture.printf("</g>\n")
	for i := 0; captioned && i < len(at); i++ {
		discs = append(discs, layout.Around(at[i].Add(point(0, radius+captionHeight/2)), point(room.X, captionHeight)))
	}
	picture.tagLinks(paths, weights, discs)
	for i, cluster := range shown {
		picture.group("cluster", c.describeCluster(cluster), func() {
			c.drawGauge(picture, cluster, at[i], radius, hues[cluster])
			c.labelGauge(picture, cluster, at[i], radius, captioned)
		})
	}
	title := c.inUse()
	if len(shown) < len(c.occupied()) {
		title = fmt.Sprintf("The %d largest of %s", len(shown), c.count())
	}
	keys := []legendKey{{"weight", swatch(weightColour)}, {"boundary", swatch(boundaryColour)}}
	keys = slices.Concat(keys, c.linkKeys(x, len(links)), feeds.keys())
	if captioned {
		title += ", each with its load"
	}
	picture.legend(title, keys)
	picture.footnote(c.measureNotes())
	return picture
}

func (c Clustering) describeLink(i, j int, weight float64) string {
	return fmt.Sprintf("%s and %s: cut %s", c.heading(i), c.heading(j), Number(weight))
}

// tagLinks writes their weights on links that come lightest first: on the heaviest first, and on the negligible not at all.
func (c *canvas) tagLinks(paths []layout.Path, weights []float64, taken []layout.Rect) {
	const negligible = 1.0 / 50
	if len(paths) > 2*maxTaggedCuts {
		return
	}
	for i := len(paths) - 1; i >= 0 && weights[i] >= negligible*weights[len(weights)-1]; i-- {
		taken = c.tag(paths[i], weights[i], taken)
	}
}

// linkKeys explains the links between clusters, if any are drawn.
func (c Clustering) linkKeys(x crossings, drawn int) []legendKey {
	meaning := "cut between two " + c.noun() + "s"
	switch {
	case drawn == 0:
		return nil
	case x.unfinished:
		meaning += fmt.Sprintf(" (the %d heaviest found)", drawn)
	case drawn < len(x.between):
		meaning += fmt.Sprintf(" (%d of %d drawn)", drawn, len(x.between))
	}
	return []legendKey{{meaning, stroke(boundaryColour)}}
}

// placeClusters returns the top left corners of discs that are at least a distance apart.
func placeClusters(k int, links []layout.Link, radius, distance, density float64) []layout.Point {
	const width, height, maxStretch = 1000, 620, 1.5
	at := layout.Stress(k, links, time.Time{})
	size := fit(at, point(width, height), 6*radius*density)
	// A round graph is widened toward the shape of the page.
	stretch := min(maxStretch, width/size.X)
	for i := range at {
		at[i].X *= stretch
	}
	layout.Separate(at, distance)
	fit(at, point(math.Inf(1), math.Inf(1)), 1)
	return at
}

// among returns the heaviest links between the shown clusters, lightest first, by their places in shown.
func (x crossings) among(shown []int, perCluster int) (links []layout.Link, weights []float64) {
	place := make(map[int]int, len(shown))
	for i, cluster := range shown {
		place[cluster] = i
	}
	for _, pair := range x.pairs {
		from, hasFrom := place[pair.From]
		to, hasTo := place[pair.To]
		if hasFrom && hasTo {
			links, weights = append(links, layout.Link{From: from, To: to}), append(weights, x.between[pair])
		}
	}
	skipped := max(0, len(links)-perCluster*len(shown))
	return links[skipped:], weights[skipped:]
}

// drawGauge draws a cluster as a disc in a ring, whose whole round is a full bar.
func (c Clustering) drawGauge(picture *canvas, i int, centre layout.Point, radius float64, colour hue) {
	weight, size := c.filled(i)
	thickness := radius / 5
	ring := radius - thickness/2
	arc := func(share float64, colour string) {
		picture.circle(centre, ring, fmt.Sprintf(
			`fill="none" stroke="%s" stroke-width="%.1f" stroke-linecap="butt" pathLength="100" stroke-dasharray="%.1f 100" transform="rotate(-90 %.1f %.1f)"`,
			colour, thickness, 100*min(1, share), centre.X, centre.Y))
	}
	picture.circle(centre, radius+1.5, fill("#fff"))
	arc(1, ruleColour)
	arc(size, boundaryColour)
	arc(weight, weightColour)
	if c.isOver(i) {
		picture.circle(centre, radius+2, `stroke-width="2" `+paint("none", overColour))
	}
	picture.circle(centre, radius-1.5*thickness, paint(colour.Pale, colour.Strong))
}

// labelGauge writes a cluster's name in its disc, or else below it, with its load in the disc.
func (c Clustering) labelGauge(picture *canvas, i int, centre layout.Point, radius float64, captioned bool) {
	inside, fontSize := c.shownName(i), max(9, radius/2)
	if captioned {
		captionSize := max(9, radius/3)
		name := shorten(inside, int(captionWidth*radius/(0.6*captionSize)))
		style := fmt.Sprintf(`font-weight="700" font-size="%.0f" %s`, captionSize, halo("#fff"))
		picture.text(centre.Add(point(0, radius+captionHeight/2)), "middle", style, name)
		inside, fontSize = brief(c.load(i)), radius/3
	}
	picture.text(centre, "middle", fmt.Sprintf(`font-weight="700" font-size="%.0f"`, fontSize), inside)
}
