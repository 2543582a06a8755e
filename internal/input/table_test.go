package input_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

func parse(t *testing.T, text string, selection input.Selection) input.Table {
	t.Helper()
	table, err := input.ParseTable([]byte(text), selection)
	require.NoError(t, err, text)
	return table
}

const clean = "a,b,label\n1.5,-2,yes\n0.25,3,no\n0,7,no\n"

var cleanExamples = experiment.Examples{Features: [][]float64{{1.5, -2}, {0.25, 3}, {0, 7}}, Labels: []float64{1, -1, -1}}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	require.NoError(t, err)
	for name, c := range map[string]struct{ text, variables string }{
		"clean":                   {clean, "a b"},
		"byte-order mark":         {"\ufeff" + clean, "a b"},
		"UTF-16":                  {utf16, "a b"},
		"blank lines":             {strings.ReplaceAll(clean, "\n", "\r\n\r\n"), "a b"},
		"title":                   {"Study 7\n\n" + clean, "a b"},
		"title with a number":     {"Study,2024\n" + clean, "a b"},
		"no header":               {"1.5,-2,1\n0.25,3,0\n0,7,0", "column 1 column 2"},
		"German Excel":            {"gr\xf6\xdfe; B ;Label\n1,5;-2;Yes\n0,25;3;no\n0;7;NO\n", "größe B"},
		"pandas":                  {",Class,a,b\n0,1,1.5,-2\n1,0,0.25,3\n2,0,0,7\n", "a b"},
		"pandas without names":    {",0,1,2\n0,1.5,-2,1\n1,0.25,3,0\n2,0,7,0\n", "column 0 column 1"},
		"the same without index":  {"0,1,2\n1.5,-2,1\n0.25,3,0\n0,7,0\n", "column 0 column 1"},
		"spaces":                  {"Study 7\n   a   b label\n 1.5  -2   yes \n0.25   3    no\n0 7 no\n", "a b"},
		"spaces, decimal commas":  {"a b label\n1,5 -2 yes\n0,25 3 no\n0 7 no\n", "a b"},
		"NumPy's savetxt":         {"# a b label\n1.5e+00 -2.0e+00 1.0e+00\n2.5e-01 3.0e+00 0.0e+00\n0 7 0\n", "a b"},
		"Fortran":                 {" 0.15D+01 -0.2D+01 1\n 0.25D+00 0.3D+01 0\n 0 7 0\n", "column 1 column 2"},
		"runs of tabs":            {"a\tb\tlabel\n1.5\t\t-2\tyes\n0.25\t3\tno\n0\t7\t\tno\n", "a b"},
		"commas and spaces":       {"a, \"b, c\", label\n1.5, -2, yes\n0.25, 3, no\n0, 7, no\n", "a b, c"},
		"R's write.table":         {"\"a 1\" \"b\" \"label\"\n\"1\" 1.5 -2 \"y es\"\n\"2\" 0.25 3 \"no\"\n\"3\" 0 7 \"no\"\n", "a 1 b"},
		"the same with commas":    {"\"a\",\"b\",\"sick\"\n\"Mazda RX4\",1.5,-2,TRUE\n\"Fiat\",0.25,3,FALSE\n\"Ford\",0,7,FALSE\n", "a b"},
		"header of numbers":       {"450,550,class\n1.5,-2,1\n0.25,3,0\n0,7,0\n", "450 550"},
		"the same with row names": {"450 550 class\n1 1.5 -2 b\n2 0.25 3 a\n3 0 7 a\n", "450 550"},
		"Markdown":                {"| a | b | label |\n|---|---|---|\n| 1.5 | -2 | 1 |\n| 0.25 | 3 | 0 |\n| 0 | 7 | 0 |\n", "a b"},
		"LIBSVM":                  {"+1 1:1.5 2:-2\n-1 1:0.25 2:3 # a note\n-1 2:7\n", "1 2"},
		"scikit-learn's svmlight": {"# zero-based\n1 qid:4 0:1.5 1:-2\n0 qid:4 0:.25 1:3\n0 qid:5 1:7\n", "0 1"},
		"fenced":                  {"```csv\n" + clean + "```\n", "a b"},
		"accents in two forms":    {"a,b,label\n1.5,-2,\u00fc\n0.25,3,\u00e9\n0,7,e\u0301\n", "a b"},
		"one name twice":          {"a,a,label\n1.5,-2,yes\n0.25,3,no\n0,7,no\n", "a a (2)"},
	} {
		table := parse(t, c.text, input.Selection{})
		assert.Equal(t, cleanExamples, table.Examples, name)
		assert.Equal(t, c.variables, strings.Join(table.Columns.Variables, " "), name)
		assert.Empty(t, table.Columns.Warnings, name)
	}
}

func TestMarksInNumbers(t *testing.T) {
	for text, want := range map[string][]float64{
		"\"1,234.5\",0\n\"2,000\",1\n":        {1234.5, 2000},
		"\"1,234,567\",0\n\"-2,000\",1\n":     {1234567, -2000},
		"\"1,234\",0\n0.5,1\n":                {1234, 0.5},
		"\"12,34,567\",0\n1.250,1\n":          {1234567, 1.25},
		"\"1.234,5\",0\n2.000,1\n":            {1234.5, 2000},
		"1.234,5;0\n2,125;1\n":                {1234.5, 2.125},
		"1\u00a0234,5;0\n2 000;1\n":           {1234.5, 2000},
		"1'234.5;0\n50 %;1\n":                 {1234.5, 0.5},
		"1,234.5 0\n2,000 1\n":                {1234.5, 2000},
		"1.234,0\n2.000,1\n":                  {1.234, 2},
		"True,0\nFALSE,1\n":                   {1, 0},
		"\"0,125\",0\n\"1,250\",1\n":          {0.125, 1.25},
		"\"1,234.5\",0\n\"−1,000,000.5\",1\n": {1234.5, -1000000.5},
	} {
		assert.Equal(t, [][]float64{want[:1], want[1:]}, parse(t, text, input.Selection{}).Examples.Features, text)
	}
}

func TestARefusalNamesItsCause(t *testing.T) {
	for text, want := range map[string]string{
		clean + "1,,no\n":                         "line 5, column b",
		clean + "1,2,maybe\n":                     `third value, "maybe", after "yes" and "no"`,
		"":                                        "it is empty",
		"a,b,label\n":                             "no data below line 1",
		"a\x00" + clean + clean:                   "NUL character at byte 2",
		clean + "1,no\n":                          "line 5 has 2 cells",
		clean + "\"0,5\",2,no\n":                  "one decimal mark",
		clean + "\"1,23.5\",2,no\n":               `"1,23.5" is not a number`,
		clean + "1/2/2024,2,no\n":                 "not a number",
		"a,b,label\n1,,yes\n2,3,no\n4,5,yes\n":    "line 2, column b",
		"a,b,label\n,,1\n2,3,0\n4,5,1\n":          "line 2",
		"a,b,label\nNA,NA,yes\n2,3,no\n4,5,yes\n": "line 2 has no numbers",
		"a,label\n\"1,234\",0\n5,1\n":             "decimals or thousands",
		"a;label\n1.234;0\n0,5;1\n":               "one decimal mark",
		"a,b,label\n1,234.5,2,0\n1,3,1\n4,5,0\n":  "line 2 has 4 cells, but line 1 has 3",
		"a,b\n1.5,2,0\n2.5,3,1\n":                 "2 names for 3 columns",
		"a,b\n1,2,0\n1,3,1\n":                     "not one of row names",
		"my a my b label\n1 2 0\n2 3 1\n":         "a text with spaces needs quotes",
		"450,550,700\n1,2,0\n2,3,1\n5,5,1\n":      "say so with --label 700",
		"450,550,class\n1,2,a\n2,3,b\n5,5,c\n":    "line 4: the label column class has a third value",
		"0,1,2\n5,2,1\n2,3,2\n":                   "could be a header",
		"1,2,NA\n2,3,0\n4,5,1\n":                  "line 1, column 3: the label is missing",
		"abc,2,0\n0,3,0\n1,5,1\n":                 `line 1, column 1: "abc"`,
		"name,a,label\nx,1,0\ny,2,1\nz,4,1\n":     "--ignore name",
		"sick,a,b\nno,1,0\nyes,2,1\nno,4,1\n":     "--label sick",
		"sick,a,b\n0,1,5\n1,2,6\n0,4,7\n":         "these have two values: sick",
		"1 1:2 1:3\n0 1:4\n":                      "index 1 twice",
		"1 1:2\n0 1:4\n1 1:2 7\n":                 `line 3: "7" is not index:value`,
		"1 1:2\n0 1:4\n2:1 3:4\n":                 "line 3: the label is missing",
		"1 1:2\n0 9999999:4\n":                    "with its zeros",
	} {
		_, err := input.ParseTable([]byte(text), input.Selection{})
		assert.ErrorContains(t, err, want, text)
	}
}

func TestADoubtGetsAWarning(t *testing.T) {
	for text, want := range map[string]string{
		"outcome,age,smoker\n0,31,1\n1,45,1\n1,52,0\n":   "smoker is taken for the label, but outcome could be it too",
		"outcome,age,class\n0,31,1\n1,45,1\n1,52,0\n":    "--label outcome",
		"0,31,1\n1,45,1\n1,52,0\n":                       "--label 1",
		"Unnamed: 0,a,label\n7,5,0\n2,7,1\n4,1,1\n":      "--ignore 'Unnamed: 0'",
		"PassengerId,a,label\n70,5,0\n2,7,1\n45,1,1\n":   "--ignore PassengerId",
		"X,a,label\n1,5,0\n2,7,1\n3,1,1\n":               "X looks like a row number",
		"450,550,species\n1,2,oak\n5,3,ash\n4,9,oak\n":   "line 1 is taken for the header",
		"p,q,r\n1,2,0\n3,4,1\na,label\n5,0\n7,1\n":       "all above it for a title",
		"a,b,label\nkg,cm,-\n1,2,0\n5,3,1\n7,9,1\n":      "as a line of units",
		"a,label\n17,1.5,0\n4,2.5,1\n":                   "row names",
		"a,b,label\nkg,cm,class\n1,2,0\n5,3,1\n7,9,1\n":  "line 2 is taken for the header, and line 1 for a title",
		"a;label\n1,234;0\n5;1\n":                        "taken for a decimal comma",
		"a;label\n1.234;0\n5;1\n":                        "taken for a decimal point",
		"sex,acid,label\n0,31,1\n1,45,1\n1,52,0\n":       "",
		"a,dose,label\n1,0.5,1\n3,1,1\n2,2,0\n1,2.5,0\n": "",
	} {
		warnings := parse(t, text, input.Selection{}).Columns.Warnings
		if want == "" {
			assert.Empty(t, warnings, text)
		} else if assert.Len(t, warnings, 1, text) {
			assert.Contains(t, warnings[0], want, text)
		}
	}
}

func TestChoosingColumns(t *testing.T) {
	const text = ",Outcome,id,\"Name, first\",age,smoker,note\n0,ill,1,Ann,31,1,\n1,well,2,Bo,45,1,\"1,5\"\n2,ill,3,Cy,52.5,0,late\n"
	table := parse(t, text, input.Selection{Label: "outcome", Ignore: "ID,name, first, 7"})
	assert.Equal(t, experiment.Columns{
		Label: "Outcome", Positive: "well", Negative: "ill",
		Variables: []string{"age", "smoker"},
		Ignored:   []string{"row names", "id", "Name, first", "note"},
	}, table.Columns)
	assert.Equal(t, experiment.Examples{Features: [][]float64{{31, 1}, {45, 1}, {52.5, 0}}, Labels: []float64{-1, 1, -1}}, table.Examples)
	assert.Equal(t, "smoker", parse(t, text, input.Selection{Ignore: "outcome,id,4,note"}).Columns.Label, "the last column that is kept")
	assert.Equal(t, "column 700", parse(t, "450,550,700\n1,2,0\n2,3,1\n5,5,1\n", input.Selection{Label: "700"}).Columns.Label)

	for selection, want := range map[input.Selection]string{
		{Ignore: "smoke"}:                   "did you mean smoker?",
		{Label: "9"}:                        `unknown column "9" in --label`,
		{Label: "smoker", Ignore: "smoker"}: "both",
		{Ignore: "2,3,4,5,6,7"}:             "leaves no column",
		{Ignore: "2,3,4,5,7"}:               "no column besides the label",
	} {
		_, err := input.ParseTable([]byte(text), selection)
		assert.ErrorContains(t, err, want, "%+v", selection)
	}
}

func TestTheLimitsOnATableAreExact(t *testing.T) {
	million := "A title\na,label\n" + strings.Repeat("1,0\n\n2,1\n", 500_000)
	assert.Len(t, parse(t, million, input.Selection{}).Examples.Labels, 1_000_000)
	for _, text := range []string{million + "3,1\n", strings.Repeat(strings.Repeat("1,", 8_000_000)+"0\n", 2)} {
		_, err := input.ParseTable([]byte(text), input.Selection{})
		assert.ErrorContains(t, err, "up to 1000000 rows and 10000000 cells")
	}
}

func TestALineWithAHashIsNotAlwaysAComment(t *testing.T) {
	for _, text := range []string{
		"# made today, by hand\nlabel,a\n0,5\n#1,9\n# a \"note\n1,7\n", "# made today\n# label,a\n0,5\n1,7\n", "#,label,a\n1,0,5\n2,1,7\n",
	} {
		want := experiment.Examples{Features: [][]float64{{5}, {7}}, Labels: []float64{-1, 1}}
		assert.Equal(t, want, parse(t, text, input.Selection{}).Examples, text)
	}
	for _, cell := range []string{"#DIV/0!", "#N/A", "#WERT!", "#¡VALOR!", "####"} {
		for _, text := range []string{"a,b,label\n" + cell + ",1,0\n1,2,0\n3,4,1\n", "1,2,0\n" + cell + ",1,0\n3,4,1\n"} {
			_, err := input.ParseTable([]byte(text), input.Selection{})
			assert.ErrorContains(t, err, "line 2", text)
			assert.ErrorContains(t, err, cell, text)
		}
	}
}

func FuzzTable(f *testing.F) {
	for _, seed := range []string{
		"a,b\n1,2\n3,4", "title\r\n\r\n;a;class\r\n0;1,5;yes\r\n1;2;no", "\xff\xfe1\x00", "\"y\"\tu\n0\t5%\n1\t−1e3\n",
		"1 1:2\n0 3:1\n", "4 5 c\n1 2 3 a\n2 2 1 b\n3 0 1 a\n",
	} {
		f.Add(seed, "", "")
	}
	f.Fuzz(func(t *testing.T, text, label, ignore string) {
		table, err := input.ParseTable([]byte(text), input.Selection{Label: label, Ignore: ignore})
		if err != nil {
			return
		}
		require.Len(t, table.Examples.Features, len(table.Examples.Labels))
		require.Subset(t, table.Examples.Labels, []float64{-1, 1})
		for _, row := range table.Examples.Features {
			require.Len(t, row, len(table.Columns.Variables))
			require.False(t, slices.ContainsFunc(row, func(x float64) bool { return x-x != 0 }))
		}
	})
}
