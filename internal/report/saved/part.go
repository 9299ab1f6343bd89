package saved

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/symsub/symsub/internal/textio"
)

// parsePart reads one cluster number per line. Empty lines carry no meaning:
// the count of the others shows whether one is missing.
func (r Reader) parsePart(content string) (Clustering, error) {
	n := r.Vertices.Len()
	labels := make([]int, 0, n)
	line := 0
	for text := range strings.Lines(content) {
		line++
		text = textio.Trim(text)
		if text == "" || textio.IsRemark(text) {
			continue
		}
		label, ok := wholeNumber(strings.Trim(text, `",;`))
		if !ok {
			return Clustering{}, textio.Errorf(line,
				`%s is not a cluster number: expected a whole number from 0 on each line, `+
					`or a table with the columns "name" and "cluster"`, textio.Quote(text))
		}
		labels = append(labels, label)
	}
	if len(labels) == n {
		return Clustering{Labels: labels}, nil
	}
	err := fmt.Errorf("it has %d cluster numbers, but the input has %d vertices", len(labels), n)
	if !r.Start {
		return Clustering{}, err
	}
	if !isNumbered(r.Vertices) {
		return Clustering{}, fmt.Errorf(
			"%w, and a part file cannot say which came or went: save a start as json or csv", err)
	}
	members := make([]member, len(labels))
	for i, label := range labels {
		members[i] = member{name: strconv.Itoa(i + 1), label: label}
	}
	return r.match(members, nil)
}

// isNumbered reports whether the names are 1 to n, so that a part file's lines name the vertices.
func isNumbered(names Names) bool {
	for v := range names.Len() {
		if names.At(v) != strconv.Itoa(v+1) {
			return false
		}
	}
	return true
}

// wholeNumber also reads 3.0 and 3.0e+00, as numerical programs write them.
func wholeNumber(text string) (int, bool) {
	if number, err := strconv.Atoi(text); err == nil {
		return number, number >= 0
	}
	value, ok := textio.ParseFloat(text)
	if !ok || !(value >= 0 && value <= math.MaxInt32) || value != math.Trunc(value) {
		return 0, false
	}
	return int(value), true
}
