package quantity_test

import (
	"math"
	"strings"
	"testing"

	"github.com/symsub/symsub/internal/quantity"
	"github.com/symsub/symsub/internal/textio"
)

func TestConvert(t *testing.T) {
	for _, c := range []struct {
		text, to string
		want     float64
	}{
		{"16 GiB", "B", 17179869184}, {"16000000Ki", "MB", 16384}, {"500m", "cores", 0.5}, {"1.5Gi", "Mi", 1536},
		{"129e6 bytes", "M", 129}, {"1E", "P", 1000}, {"250000n", "m", 0.25}, {"2g", "MiB", 2048}, {"3 gb", "megabytes", 3000},
		{"16 Gb", "GB", 16}, {"8 Gb/s", "GB/s", 1}, {"80 mbps", "MBps", 10}, {"8 bps", "B/s", 1}, {"1 Gbit/s", "kB per second", 125000},
		{"120 MB/min", "mb/s", 2}, {"90 minutes", "h", 1.5}, {"250 µs", "ms", 0.25}, {"4 vCPUs", "millicores", 4000},
		{"2 kW", "W", 2000}, {"5 mW", "W", 0.005}, {"3 TFLOPS", "GFLOP", 3000}, {"6 Requests/min", "request/s", 0.1}, {"60/min", "/s", 1},
		{"1\u00a0024 KiB", "MiB", 1}, {"45%", "percent", 45},
	} {
		number, unit := new(quantity.Reader).Split(c.text)
		value, _ := textio.ParseNumber(number, '.')
		if got, ok := unit.Convert(value, quantity.Named(c.to)); !ok || got != c.want {
			t.Errorf("%s is %v %s (%v), want %v", c.text, got, c.to, ok, c.want)
		}
	}
	for _, pair := range [][2]string{
		{"GB", "GB/s"}, {"GB", "cores"}, {"m", "Mi"}, {"m", "G"}, {"m", "s"}, {"k", "s"}, {"k", "MB/s"},
		{"M", "B"}, {"mJ", "MJ"}, {"pages", "GB"}, {"GB", ""},
	} {
		if _, ok := quantity.Named(pair[0]).Convert(1, quantity.Named(pair[1])); ok {
			t.Errorf("%s converts to %s", pair[0], pair[1])
		}
	}
	for _, text := range []string{"", "GB", "3rd", "2024-01-05", "0x1F", "1e", "250+", "10 to 20", "1m30s", "$5", "2 big ones"} {
		if quantity.Is(text) {
			t.Errorf("%q is taken for an amount", text)
		}
	}
}

func TestOfHeader(t *testing.T) {
	for header, want := range map[string]string{
		"Memory (GiB)": "Memory |GiB", "MEMORY(bytes)": "MEMORY|bytes", "rate [MB per s]": "rate |MB per s", "memory (max, in GB)": "memory |GB",
		"memory (allocatable)": "memory |", "time (min)": "time |min", "size (1000 MB)": "size |1000 MB", "memory_mb": "memory_|mb",
		"MemoryMiB": "Memory|MiB", "cpu millicores": "cpu |millicores", "cpu_min": "cpu_min|", "used_cpu": "used_cpu|", "budget（s）": "budget|s", "items": "items|", "gb": "gb|",
	} {
		if stem, unit := quantity.OfHeader(header); stem+"|"+unit.Name != want {
			t.Errorf("%q gives %q and %q, want %q", header, stem, unit.Name, want)
		}
	}
}

// Whatever the text, nothing of it is lost, conversion runs both ways, and a column's unit can be found again by its name.
func FuzzQuantities(f *testing.F) {
	for _, seed := range [][2]string{{"16 GiB", "512Mi"}, {"500m", "2k"}, {"1,5 MB/s", "3 Gbps"}, {"2 a per h", "1e3 as/s"}, {"x (GB)", "y_ms"}} {
		f.Add(seed[0], seed[1])
	}
	f.Fuzz(func(t *testing.T, first, second string) {
		var reader quantity.Reader
		cells := map[quantity.Unit]int{}
		var units [2]quantity.Unit
		for i, text := range []string{first, second} {
			number, unit := reader.Split(text)
			rest, ok := strings.CutPrefix(textio.Trim(text), number)
			if !ok || textio.Trim(rest) != unit.Name {
				t.Fatalf("%q splits into %q and %q", text, number, unit.Name)
			}
			units[i] = unit
			if unit.Name != "" {
				cells[unit]++
			}
		}
		there, ok := units[0].Convert(1, units[1])
		back, okBack := units[1].Convert(there, units[0])
		if ok != okBack || ok && !(math.Abs(back-1) < 1e-12) {
			t.Fatalf("1 %s is %v %s (%v), which is %v again (%v)", units[0].Name, there, units[1].Name, ok, back, okBack)
		}
		stem, header := quantity.OfHeader(first)
		unified, _ := quantity.Unify(header, cells)
		if again, _ := quantity.Unify(header, cells); !strings.HasPrefix(first, stem) || again != unified || quantity.Named(unified.Name) != unified {
			t.Fatalf("the stem is %q, and the unit %v or %v", stem, unified, again)
		}
	})
}
