package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// choice is a flag that takes one of a few words.
type choice struct {
	value   string
	options []string
	// open lets other values through, so that the options are only suggestions.
	open bool
}

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return "string" }

func (c *choice) Set(text string) error {
	if !c.open {
		text = strings.ToLower(text)
		if !slices.Contains(c.options, text) {
			return fmt.Errorf("use %s", alternatives(c.options))
		}
	}
	c.value = text
	return nil
}

func alternatives(words []string) string {
	if len(words) == 1 {
		return words[0]
	}
	return strings.Join(words[:len(words)-1], ", ") + " or " + words[len(words)-1]
}

// amount is a flag that takes a finite number, not negative.
type amount float64

func (a *amount) String() string { return strconv.FormatFloat(float64(*a), 'g', -1, 64) }
func (a *amount) Type() string   { return "number" }

func (a *amount) Set(text string) error {
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		return errors.New("use a number such as 12, 0.5 or 3e-7")
	case math.IsNaN(value) || math.IsInf(value, 0):
		return errors.New("it must be finite")
	case value < 0:
		return errors.New("it must not be negative")
	}
	*a = amount(math.Abs(value))
	return nil
}

// amounts is a flag that takes amounts with commas between them, and may be repeated.
type amounts []measured

func (a *amounts) String() string { return "" }
func (a *amounts) Type() string   { return "numbers" }

func (a *amounts) Set(text string) error {
	for field := range strings.SplitSeq(text, ",") {
		var value measured
		if err := value.Set(field); err != nil {
			return err
		}
		*a = append(*a, value)
	}
	return nil
}

// count is a flag that takes a whole number in a range.
type count struct{ value, least, most uint64 }

func (c *count) String() string { return strconv.FormatUint(c.value, 10) }
func (c *count) Type() string   { return "int" }

func (c *count) Set(text string) error {
	value, err := strconv.ParseUint(text, 10, 64)
	if err != nil || value < c.least || value > c.most {
		return fmt.Errorf("use a whole number from %d to %d", c.least, c.most)
	}
	c.value = value
	return nil
}

// span is a flag that takes a duration, or a number of seconds.
type span time.Duration

func (s *span) Type() string { return "duration" }

func (s *span) String() string {
	if *s == 0 {
		return "0"
	}
	return time.Duration(*s).String()
}

func (s *span) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	value, err := time.ParseDuration(text)
	if err != nil || value < 0 {
		return errors.New("use a duration such as 500ms, 10s or 2m")
	}
	*s = span(value)
	return nil
}
