package report

import (
	"bufio"
	"fmt"
	"strconv"

	"github.com/symsub/symsub/internal/report/saved"
)

// WritePart gives one cluster number per line, as gpmetis does. A host's number is its place
// in the problem, however the hosts are listed, since that is all that says which one it is.
func (c Clustering) WritePart(w *bufio.Writer) error {
	if c.Hosts == nil {
		return writePart(w, c.Labels)
	}
	numbers := make([]int, len(c.Labels))
	for v, h := range c.Labels {
		numbers[v] = c.Hosts[h].Index
	}
	return writePart(w, numbers)
}

// WriteCSV gives each vertex's name and its cluster's.
func (c Clustering) WriteCSV(w *bufio.Writer) error {
	fmt.Fprintf(w, "name,%s\n", c.noun())
	for _, v := range c.listedVertices() {
		fmt.Fprintf(w, "%s,%s\n", saved.Cell(c.Name(v)), saved.Cell(c.clusterName(c.Labels[v])))
	}
	return nil
}

func writePart(w *bufio.Writer, labels []int) error {
	for _, label := range labels {
		line := strconv.AppendInt(w.AvailableBuffer(), int64(label), 10)
		if _, err := w.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	return nil
}
