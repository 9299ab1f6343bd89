package instances

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
)

// WriteMETIS writes the graph and its weights for another partitioner, or for the symsub
// command. The format has no room for the budget, the scale or the terminals. An instance
// that is no graph, as those of [Terms] are not, gives an error.
func (in Instance) WriteMETIS(out io.Writer) error {
	g, err := in.graph()
	if err != nil {
		return err
	}
	notOne := func(weight float64) bool { return weight != 1 }
	vertexWeights, edgeWeights := slices.ContainsFunc(in.Problem.Weights, notOne), slices.ContainsFunc(g.AdjWeight, notOne)
	digit := map[bool]int{true: 1}
	w := bufio.NewWriter(out)
	fmt.Fprintf(w, "%d %d 0%d%d\n", g.Len(), g.NumEdges(), digit[vertexWeights], digit[edgeWeights])
	var line []byte
	for v := range int32(g.Len()) {
		line = line[:0]
		if vertexWeights {
			line = strconv.AppendFloat(line, in.Problem.Weights[v], 'f', -1, 64)
		}
		neighbours, weights := g.Edges(v)
		for k, u := range neighbours {
			line = strconv.AppendInt(append(line, ' '), int64(u)+1, 10)
			if edgeWeights {
				line = strconv.AppendFloat(append(line, ' '), weights[k], 'f', -1, 64)
			}
		}
		line = append(line, '\n')
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	return w.Flush()
}

var errNoGraph = errors.New("only a graph can be written in METIS format")

func (in Instance) graph() (*flat.Network, error) {
	f := in.Problem.Boundary
	edges := capability.Hyperedges(f)
	if edges == nil {
		return nil, errNoGraph
	}
	if weights := in.Problem.Weights; weights != nil && len(weights) != f.Len() {
		return nil, fmt.Errorf("length mismatch: there are %d weights for %d elements", len(weights), f.Len())
	}
	g, err := flat.Share(f, edges)
	if err == nil && g.NumNets() > 0 {
		return nil, errNoGraph
	}
	return g, err
}
