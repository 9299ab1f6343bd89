package records

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/symsub/symsub/internal/textio"
)

// maxListed bounds the names that the host lists of one table expand to.
const maxListed = 1_000_000

// expand returns the names in a list such as "c[01-04],gpu1", of which there may be at most room.
func expand(list string, room int) ([]string, error) {
	var names []string
	for _, pattern := range textio.SplitList("[" + list + "]") {
		expanded := []string{""}
		for at := textio.NameRange.FindStringIndex(pattern); at != nil; at = textio.NameRange.FindStringIndex(pattern) {
			numbers, err := expandRange(pattern[at[0]+1:at[1]-1], (room-len(names))/len(expanded))
			if err != nil {
				return nil, fmt.Errorf("the list %s %w", textio.Quote(list), err)
			}
			var longer []string
			for _, start := range expanded {
				for _, number := range numbers {
					longer = append(longer, start+pattern[:at[0]]+number)
				}
			}
			expanded, pattern = longer, pattern[at[1]:]
		}
		for _, start := range expanded {
			names = append(names, start+pattern)
		}
	}
	return names, nil
}

// expandRange keeps the leading zeros of each first number.
func expandRange(spans string, room int) (numbers []string, err error) {
	for span := range strings.SplitSeq(spans, ",") {
		from, to, _ := strings.Cut(span, "-")
		first, firstErr := strconv.ParseInt(from, 10, 32)
		last, lastErr := strconv.ParseInt(cmp.Or(to, from), 10, 32)
		if last < first {
			return nil, errors.New("has a range that runs backwards")
		}
		if firstErr != nil || lastErr != nil || last-first >= int64(room-len(numbers)) {
			return nil, fmt.Errorf("goes beyond the limit of %d names", maxListed)
		}
		for number := first; number <= last; number++ {
			numbers = append(numbers, fmt.Sprintf("%0*d", len(from), number))
		}
	}
	return numbers, nil
}
