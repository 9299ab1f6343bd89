package main

import (
	"encoding/csv"
	"strings"
	"testing"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/instances"
	"github.com/symsub/symsub/internal/testenv"
	"github.com/symsub/symsub/proptest"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func TestHeaviestFirst(t *testing.T) {
	proptest.CheckMethod(t, clustering.MethodFunc(heaviestFirst), proptest.WithFamilies(proptest.GraphCut))
}

func TestCompareWritesEveryRunAndTheMeans(t *testing.T) {
	var table, file strings.Builder
	if err := compare(&table, &file, []instances.Family{instances.Bonded}, []int{30}, []uint64{1, 2}); err != nil {
		t.Fatal(err)
	}
	runs, err := csv.NewReader(strings.NewReader(file.String())).ReadAll()
	if err != nil || len(runs) != 1+2*len(methods) {
		t.Errorf("the file has %d rows: %v", len(runs), err)
	}
	if words := strings.Join(strings.Fields(table.String()), " "); !strings.Contains(words, "bonded 30 auto 1.000") {
		t.Errorf("the table is:\n%s", &table)
	}
}
