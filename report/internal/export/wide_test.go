package export

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/xuri/excelize/v2"

	"reproduce/internal/results"
)

func TestWideHasARowASubjectUnderPortableNames(t *testing.T) {
	lf := func(condition string, v float64) results.Analysis {
		return results.Analysis{Condition: condition, Method: "iprv-nht", Values: map[string]float64{"lf": v}}
	}
	r := &results.Results{
		Methods: []results.Method{{Name: "iprv-nht", Title: "iPRV", Measures: []results.Measure{{Name: "lf", Label: "LF", Unit: "ms²"}, {Name: "hf"}}}},
		Cohorts: []results.Cohort{
			{Name: "lab", Evidence: "original", Conditions: []results.Label{{Name: "pre"}, {Name: "2h"}}, Subjects: []results.Subject{
				{Name: "007", Group: "drug", Analyses: []results.Analysis{lf("2h", 2.5), lf("pre", 1e-7)},
					Variables: map[string]string{"group": "Drug", "Größe (cm)": "171.5", "by": "=1+1", "Evidence": "x"}},
				{Name: "8", Analyses: []results.Analysis{lf("pre", 300)}, Variables: map[string]string{"Größe (cm)": "NA"}},
			}},
			{Name: "rate-only", Control: true, Subjects: []results.Subject{{Name: "sim"}}},
		},
	}
	wide := NewWide(r)
	const want = "cohort,evidence,subject,group,Evidence_2,Gro_e_cm,v_by,pre_iprv_nht_lf,v_2h_iprv_nht_lf\n" +
		"lab,original,007,drug,x,171.5,'=1+1,1e-07,2.5\nlab,original,8,,,,,300,\n"
	if got := wide.CSV(); string(got) != want || !IsWide(got) {
		t.Errorf("got\n%s", got)
	}

	saved, err := wide.Workbook()
	if again, _ := wide.Workbook(); err != nil || !IsWorkbook(saved[:1024]) || !bytes.Equal(saved, again) {
		t.Fatalf("the workbook is not marked, or not always the same: %v", err)
	}
	book, err := excelize.OpenReader(bytes.NewReader(saved))
	if err != nil {
		t.Fatal(err)
	}
	rows, _ := book.GetRows("data")
	key, _ := book.GetRows("columns")
	formula, _ := book.GetCellFormula("data", "G2")
	if got := fmt.Sprint(rows[1][:7], rows[1][8], key[4]); got != "[lab original 007 drug x 171.5 =1+1]2.5[pre_iprv_nht_lf iPRV: LF ms² pre iprv-nht lf]" || formula != "" {
		t.Errorf("got %s, with the formula %q", got, formula)
	}
	if resaved, _ := book.WriteToBuffer(); IsWorkbook(resaved.Bytes()) {
		t.Error("a workbook that someone saved passes for ours")
	}
}

func TestWideGivesAVariableOneColumnHoweverItIsSpelt(t *testing.T) {
	r := &results.Results{Cohorts: []results.Cohort{
		{Name: "de", Subjects: []results.Subject{{Name: "1", Variables: map[string]string{"Age": "24", "Body  Mass": "70"}}}},
		{Name: "en", Subjects: []results.Subject{{Name: "2", Variables: map[string]string{"age": "30", "body mass": "81"}}}},
	}}
	if got := string(NewWide(r).CSV()); got != "cohort,evidence,subject,group,Age,Body_Mass\nde,,1,,24,70\nen,,2,,30,81\n" {
		t.Errorf("got\n%s", got)
	}
}
