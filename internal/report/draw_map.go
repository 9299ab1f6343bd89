package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/symsub/symsub/internal/report/layout"
)

// Past either size, a picture of every vertex is a blot and a large file.
const (
	maxMappedVertices = 12_000
	maxMappedPins     = 70_000
	maxMapNames       = 80
)

// drawMap shows every vertex as a dot in its cluster's colour.
func (c Clustering) drawMap(hues []hue) *canvas {
	edges := c.allEdges()
	at := layout.Stress(c.Len, spokes(edges), c.DrawBy)
	// An edge of weight 0 shapes the map, but is not drawn.
	links := spokes(slices.DeleteFunc(edges, func(e edge) bool { return e.weight == 0 }))
	picture := &canvas{size: fit(at, point(1060, 680), 60)}

	// One path for each cluster, and one for the cut, keeps the file small.
	inner, cut := make([]strings.Builder, len(c.Clusters)), new(strings.Builder)
	cutLinks := 0
	for _, link := range links {
		path := &inner[c.Labels[link.From]]
		if c.Labels[link.From] != c.Labels[link.To] {
			path, cutLinks = cut, cutLinks+1
		}
		fmt.Fprintf(path, "M%.1f %.1fL%.1f %.1f", at[link.From].X, at[link.From].Y, at[link.To].X, at[link.To].Y)
	}
	// A small cut is drawn boldly, so that it can be found.
	cutWidth := max(0.15, min(0.7, 4/math.Sqrt(float64(cutLinks)/8+1)))
	dot := max(2.2, min(7, 170/math.Sqrt(float64(c.Len))))
	picture.printf(`<path d="%s" stroke="%s" stroke-width="%.1f" opacity="0.9"/>`+"\n",
		cut, boundaryColour, dot*cutWidth)
	for i, cluster := range c.Clusters {
		picture.group("cluster", c.describeCluster(i), func() {
			picture.printf(`<path d="%s" stroke="%s" stroke-width="%.1f" opacity="0.6"/><path d="`,
				&inner[i], hues[i].Strong, dot/4)
			for _, v := range cluster.Members {
				picture.printf("M%.1f %.1fh0", at[v].X, at[v].Y)
			}
			picture.printf(`" stroke="%s" stroke-width="%.1f"/>`, hues[i].Strong, dot)
		})
	}
	keys := []legendKey{{"cut edge", stroke(boundaryColour)}}
	for _, v := range c.Terminals {
		picture.group("vertex", printable(c.Name(v))+": terminal", func() { drawTerminal(picture, at[v]) })
	}
	if len(c.Terminals) > 0 {
		keys = append(keys,
			legendKey{"terminal", func(c *canvas, at layout.Point) { drawTerminal(c, at.Add(point(14, 0))) }})
	}
	c.nameClusters(picture, at)
	picture.legend(Count(c.Len, "vertex", "vertices")+", coloured by "+c.noun(), keys)
	return picture
}

func drawTerminal(picture *canvas, at layout.Point) {
	picture.rect(rectangle(at.X-5, at.Y-5, 10, 10), paint(inkColour, "#fff"))
}

// nameClusters writes each cluster's name on the member nearest its middle.
func (c Clustering) nameClusters(picture *canvas, at []layout.Point) {
	occupied := c.occupied()
	if len(occupied) > maxMapNames {
		return
	}
	places := make([]layout.Point, len(occupied))
	for i := range occupied {
		cluster := c.Clusters[occupied[i]]
		middle := layout.Mean(at, cluster.Members)
		places[i] = at[cluster.Members[0]]
		for _, v := range cluster.Members {
			if at[v].Sub(middle).Length() < places[i].Sub(middle).Length() {
				places[i] = at[v]
			}
		}
	}
	layout.Separate(places, 18)
	for i, place := range places {
		picture.text(place, "middle", `font-size="14" font-weight="700" pointer-events="none" `+halo("#fff"),
			shorten(c.shownName(occupied[i]), maxLabelLength))
	}
}
