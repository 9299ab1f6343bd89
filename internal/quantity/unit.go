// Package quantity reads amounts with units, as Kubernetes and the tables of cloud providers write them.
package quantity

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"
)

// Unit is what an amount is counted in. The zero Unit is that of a plain number.
type Unit struct {
	// Name is the unit as it was written.
	Name string
	// kind says what is measured: one of the constants below, a rate such as "bytes/s", or any other word.
	kind string
	// One of the unit is times/over of its kind's base. Two whole numbers keep 9m at exactly 0.009.
	times, over float64
	// isSuffix is set for a multiplier of Kubernetes, beside which a plain number is in the base unit.
	isSuffix bool
	// isUnknown is set for a word that can only be compared with itself.
	isUnknown bool
}

const (
	ofBytes   = "bytes"
	ofSeconds = "seconds"
	ofCount   = "count"
	// ofAnything is the kind of k, M and G, which multiply bytes as well as things.
	ofAnything = "1"
)

func base(kind string) Unit { return Unit{Name: kind, kind: kind, times: 1, over: 1} }

func (u Unit) scaled(times, over float64) Unit {
	u.times, u.over = u.times*times, u.over*over
	return u
}

// IsKnown reports whether the unit is more than a word of the user's own.
func (u Unit) IsKnown() bool { return u.kind != "" && !u.isUnknown }

// IsCount reports whether the unit is one core or one thing, which a plain number is taken to count too.
func (u Unit) IsCount() bool { return u.kind == ofCount && u.times == u.over }

// IsMultiplier reports whether the unit only scales a number, as k and m do.
func (u Unit) IsMultiplier() bool { return u.kind == ofAnything || u.kind == ofCount && u.isSuffix }

// Base returns the unit of the same kind with no prefix.
func (u Unit) Base() Unit {
	plain := base(u.kind)
	plain.isUnknown = u.isUnknown
	return plain
}

// Convert returns a value of this unit in another, and whether the two can be compared.
func (u Unit) Convert(value float64, to Unit) (float64, bool) {
	if u.kind != to.kind && !u.multiplies(to) && !to.multiplies(u) {
		return 0, false
	}
	if times, over := u.times*to.over, u.over*to.times; times != over {
		return value * times / over, true
	}
	return value, true
}

// multiplies reports whether u is a multiplier with one clear meaning beside the other unit.
func (u Unit) multiplies(other Unit) bool {
	switch {
	case u.kind != ofAnything || other.kind == "" || other.kind == ofSeconds:
		return false
	case other.Name == "B": // 2B beside 300M is two billion
		return false
	case other.kind == ofCount && other.isSuffix: // 512m beside 2G is the JVM's megabytes
		return u.times <= 1e3
	}
	return other.kind == ofBytes || other.kind == ofCount || other.times == other.over
}

// Named returns the unit with that name. Any word that it does not know is a unit of its own.
func Named(name string) Unit {
	if name == "" {
		return Unit{}
	}
	u, ok := suffixNamed(name)
	if !ok {
		u = compoundNamed(name)
	}
	u.Name = name
	return u
}

// suffixNamed knows the suffixes of Kubernetes, and the names that [Unify] gives to their base.
func suffixNamed(name string) (u Unit, ok bool) {
	decimal, binary := strings.Index("kMGTPE", strings.Replace(name, "K", "k", 1)), binaryPower(name)
	fraction := slices.Index([]string{"m", "u", "n"}, name)
	switch {
	case name == ofAnything:
		u = base(ofAnything)
	case len(name) == 1 && decimal >= 0:
		u = base(ofAnything).scaled(math.Pow(1000, float64(decimal+1)), 1)
	case fraction >= 0:
		u = base(ofCount).scaled(1, math.Pow(1000, float64(fraction+1)))
	case binary > 0:
		u = base(ofBytes).scaled(math.Pow(1024, float64(binary)), 1)
	default:
		return Unit{}, false
	}
	u.isSuffix = true
	return u, true
}

// binaryPower returns 1 for Ki, 2 for Mi and so on, and 0 for any other text.
func binaryPower(prefix string) int {
	if len(prefix) != 2 || prefix[1] != 'i' {
		return 0
	}
	return 1 + strings.IndexByte("kmgtpe", prefix[0]|0x20)
}

// compoundNamed reads a unit that may be a rate: MB/s, Mbps or requests per second.
func compoundNamed(name string) Unit {
	above, below, isRate := strings.Cut(strings.Replace(name, " per ", "/", 1), "/")
	above, below = strings.TrimSpace(above), strings.TrimSpace(below)
	if stem, ok := strings.CutSuffix(name, "ps"); ok && !isRate && simpleNamed(stem).kind == ofBytes {
		above, below, isRate = stem, "s", true
	}
	period := simpleNamed(below)
	if !isRate || period.kind != ofSeconds {
		return simpleNamed(name)
	}
	u := simpleNamed(above)
	// In a rate, Mb is bits, and so is the mb of mbps. Elsewhere people write both for bytes.
	isLower := strings.ToLower(above) == above
	if u.kind == ofBytes && strings.HasSuffix(above, "b") && (!isLower || len(above) == 1 || above+"ps" == name) {
		u = u.scaled(1, 8)
	}
	u.kind += "/s"
	return u.scaled(period.over, period.times)
}

// words has the units that take no prefix, in lower case and in the singular.
var words = func() map[string]Unit {
	all := map[string]Unit{}
	second, one := base(ofSeconds), base(ofCount)
	for names, u := range map[string]Unit{
		"ns nsec nanosecond": second.scaled(1, 1e9), "us µs μs usec microsecond": second.scaled(1, 1e6),
		"ms msec millisecond": second.scaled(1, 1e3), "s sec second": second, "min minute": second.scaled(60, 1),
		"h hr hour": second.scaled(3600, 1), "d day": second.scaled(86400, 1),
		"count core cpu vcpu vcore": one, "millicore millicpu mcore mcpu": one.scaled(1, 1e3),
		"% percent": base("%"),
	} {
		for name := range strings.FieldsSeq(names) {
			all[name] = u
		}
	}
	return all
}()

// prefixed has the units that take a prefix. The longer of two names with one ending comes first.
var prefixed = []struct {
	ending string
	Unit
}{
	{"bytes", base(ofBytes)}, {"byte", base(ofBytes)}, {"b", base(ofBytes)},
	{"bits", base(ofBytes).scaled(1, 8)}, {"bit", base(ofBytes).scaled(1, 8)},
	{"flops", base("flops")}, {"flop", base("flops")}, {"hz", base("hertz")},
	{"watts", base("watts")}, {"w", base("watts")},
}

var prefixWords = strings.NewReplacer(
	"kilo", "k", "mega", "m", "giga", "g", "tera", "t", "peta", "p",
	"kibi", "ki", "mebi", "mi", "gibi", "gi", "tebi", "ti", "pebi", "pi",
)

func simpleNamed(name string) Unit {
	lower := strings.ToLower(name)
	singular := lower
	if utf8.RuneCountInString(lower) > 2 {
		singular = strings.TrimSuffix(lower, "s")
	}
	if u, ok := words[singular]; ok {
		return u
	}
	if name == "g" { // as Docker and the JVM write gibibytes
		return base(ofBytes).scaled(1<<30, 1)
	}
	for _, p := range prefixed {
		prefix, ok := strings.CutSuffix(prefixWords.Replace(lower), p.ending)
		decimal := strings.Index("kmgtpe", prefix)
		switch {
		case !ok:
		case prefix == "":
			return p.Unit
		case name == "mW":
			return p.scaled(1, 1e3)
		case len(prefix) == 1 && decimal >= 0:
			return p.scaled(math.Pow(1000, float64(decimal+1)), 1)
		case binaryPower(prefix) > 0 && p.kind == ofBytes:
			return p.scaled(math.Pow(1024, float64(binaryPower(prefix))), 1)
		}
	}
	// Letter case may be all that tells two symbols apart, as it does mJ and MJ.
	unknown := base(`"` + singular + `"`)
	if len(name) <= 2 {
		unknown = base(`"` + name + `"`)
	}
	unknown.isUnknown = true
	return unknown
}
