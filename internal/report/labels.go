package report

import (
	"bufio"
	"fmt"
	"strconv"

	"github.com/symsub/symsub/internal/report/saved"
)

// WritePart gives one cluster number per line, as gpmetis does.
func (c Clustering) WritePart(w *bufio.Writer) error { return writePart(w, c.Labels) }

// WriteCSV gives each vertex's name and its cluster's.
func (c Clustering) WriteCSV(w *bufio.Writer) error {
	fmt.Fprintf(w, "name,%s\n", c.noun())
	for v, label := range c.Labels {
		fmt.Fprintf(w, "%s,%s\n", saved.Cell(c.Name(v)), saved.Cell(c.clusterName(label)))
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
