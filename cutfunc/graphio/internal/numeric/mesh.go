package numeric

import (
	"slices"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
)

// ErrMesh refuses a mesh, and says how to make a graph of it.
var ErrMesh = diag.Newf("this looks like a METIS mesh, whose rows are elements and not edges: "+
	"METIS's m2gmetis makes its dual or nodal graph, and %s reads the rows as edges", diag.WithFormat.Of("EdgeList"))

// IsMETISMesh looks for a count of the elements, and then a row with the nodes of each.
// Rows of three would do for weighted edges, so those must also fit together as triangles do.
func IsMETISMesh(text string, isNamedSo bool) bool {
	rows := scan.Numbers{Text: text}
	rows.NextFilledRow()
	header, ok := rows.WholeRow(nil)
	// A second number is the count of each element's weights or, in METIS 4, one of four kinds of element.
	if !ok || len(header) == 0 || len(header) > 2 || len(header) == 2 && header[1] > 4 {
		return false
	}
	var triangles [][3]int
	var nodes []int
	elements := 0
	for ; rows.NextFilledRow(); elements++ {
		nodes, ok = rows.WholeRow(nodes[:0])
		if !ok || len(nodes) < 3 || elements == header[0] {
			return false
		}
		if len(nodes) == 3 {
			triangles = append(triangles, [3]int(nodes))
		}
	}
	return elements > 0 && elements == header[0] && (isNamedSo || len(triangles) < elements || fitTogether(triangles))
}

// fitTogether reports whether all triangles have three corners, and most share a side with another.
func fitTogether(triangles [][3]int) bool {
	sides, shared := map[[2]int]bool{}, 0
	for _, corners := range triangles {
		slices.Sort(corners[:])
		if corners[0] == corners[1] || corners[1] == corners[2] {
			return false
		}
		for _, side := range [][2]int{{corners[0], corners[1]}, {corners[1], corners[2]}, {corners[0], corners[2]}} {
			if sides[side] {
				shared++
			}
			sides[side] = true
		}
	}
	return 2*shared >= len(triangles)
}
