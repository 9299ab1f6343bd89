package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"
)

// pathCost is a cost program for the scripts: the cut of the path a -3- b -1- c -3- d.
// Its argument names a way to misbehave.
func pathCost() {
	fault := ""
	if len(os.Args) > 1 {
		fault = os.Args[1]
	}
	fmt.Println(`{"symsub": 1, "elements": [{"name": "a", "weight": 2, "terminal": true}, "b", "c", "d"]}`)
	serve(func(set []int) (cut float64) {
		switch fault {
		case "warn":
			fmt.Fprintln(os.Stderr, "warning: stale \x1b[31mprices")
		case "float32":
			cut = float64(float32(len(set))*0.7) - 0.7*float64(len(set)) + 1
		case "crash":
			fmt.Fprintln(os.Stderr, "out of \x1b[31mcheese")
			os.Exit(7)
		case "hang":
			time.Sleep(time.Minute)
		case "garble":
			fmt.Println("hello")
		case "asymmetric":
			cut = float64(len(set))
		}
		for i, weight := range []float64{3, 1, 3} {
			if slices.Contains(set, i) != slices.Contains(set, i+1) {
				cut += weight
			}
		}
		return cut
	})
}

// ringCost is a cost program for the scripts: the cut of a ring of 200 elements, which declares nothing,
// its "terms" or its "neighbors". It fails if it is asked for more values than its second argument.
func ringCost() {
	const n = 200
	allowed, _ := strconv.Atoi(os.Args[2])
	var declared []string
	for i := range n {
		form := map[string]string{"terms": `{"scope": [%d, %d], "cut": 1}`, "neighbors": `[%[2]d]`}[os.Args[1]]
		declared = append(declared, fmt.Sprintf(form, i, (i+1)%n))
	}
	if os.Args[1] == "nothing" {
		fmt.Printf(`{"symsub": 1, "elements": %d}`+"\n", n)
	} else {
		fmt.Printf(`{"symsub": 1, "elements": %d, %q: [%s]}`+"\n", n, os.Args[1], strings.Join(declared, ","))
	}
	serve(func(set []int) (cut float64) {
		if allowed--; allowed < 0 {
			fmt.Fprintln(os.Stderr, "asked for too many values")
			os.Exit(7)
		}
		for _, i := range set {
			if _, inside := slices.BinarySearch(set, (i+1)%n); !inside {
				cut += 2
			}
		}
		return cut
	})
}

// serve answers requests until its input ends.
func serve(cost func(set []int) float64) {
	for requests := json.NewDecoder(os.Stdin); ; {
		var request struct {
			ID   int
			Sets [][]int
		}
		if requests.Decode(&request) != nil {
			return
		}
		values := make([]float64, len(request.Sets))
		for k, set := range request.Sets {
			values[k] = cost(set)
		}
		reply, _ := json.Marshal(map[string]any{"id": request.ID, "values": values})
		fmt.Printf("%s\n", reply)
	}
}
