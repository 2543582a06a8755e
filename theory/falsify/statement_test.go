package falsify

import (
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/wide"
)

func monitorOf(t *testing.T, when, then, flags string) *textMonitor {
	t.Helper()
	c, err := Statement{When: when, Then: then}.Claim()
	require.NoError(t, err)
	monitor, ok := c.Monitor(constantsOf(t, flags)).(*textMonitor)
	require.True(t, ok)
	return monitor
}

func TestAFaultyStatementIsRefusedByItsFlag(t *testing.T) {
	for statement, want := range map[Statement]string{
		{When: "good", Then: " "}:     "^then: the conclusion is missing",
		{When: "luck", Then: "good"}:  "^when: .*luck",
		{When: "good", Then: "delta"}: "^then: ",
	} {
		_, err := statement.Claim()
		require.Error(t, err)
		assert.Regexp(t, want, err.Error())
	}
}

func TestAStatementIsWrittenAsASentenceAndAsFlags(t *testing.T) {
	for statement, want := range map[Statement][]string{
		{Then: "good"}:                   {"At every step, good.", "--then good"},
		{When: "accepted", Then: "good"}: {"At every step, if accepted, then good.", "--when accepted --then good"},
	} {
		c, err := statement.Claim()
		require.NoError(t, err)
		assert.Equal(t, want, []string{c.Statement, strings.Join(statement.Flags(), " ")})
		assert.True(t, c.AllowsNoise)
	}
	assert.Empty(t, Statement{}.Flags())
}

func TestAStepIsACaseOnlyIfRoundingDecidesNothing(t *testing.T) {
	// At the worked step ‖g‖ is 10 to rounding. The last difference has no digit left.
	const no, noAtATie, open, yesAtATie, yes = "g < 9", "g < 10", "2*(g - 10) < 0", "g <= 10", "g < 11"
	const undefined = "sqrt(9 - g) >= 0"
	type counts struct {
		cases, violations, undecided int64
		doubt                        string
	}
	subject := regexp.MustCompile("conclusion were equal|hypothesis were equal|undefined")
	for statement, want := range map[Statement]counts{
		{yes, yes}:             {cases: 1},
		{yes, yesAtATie}:       {cases: 1},
		{yes, open}:            {undecided: 1},
		{yes, noAtATie}:        {undecided: 1, doubt: "conclusion were equal"},
		{yes, no}:              {cases: 1, violations: 1},
		{yesAtATie, yesAtATie}: {},
		{yesAtATie, open}:      {undecided: 1},
		{yesAtATie, noAtATie}:  {undecided: 1, doubt: "hypothesis were equal"},
		{yesAtATie, no}:        {undecided: 1, doubt: "hypothesis were equal"},
		{open, yes}:            {},
		{open, noAtATie}:       {undecided: 1},
		{open, no}:             {undecided: 1},
		{noAtATie, no}:         {},
		{yes, undefined}:       {undecided: 1, doubt: "undefined"},
		{yesAtATie, undefined}: {undecided: 1, doubt: "undefined"},
		{open, undefined}:      {undecided: 1},
		{undefined, no}:        {undecided: 1},
		{no, undefined}:        {},
		{no, no}:               {},
	} {
		m := monitorOf(t, statement.When, statement.Then, "")
		check := m.Check(workedStep())
		got := counts{undecided: m.undecided, doubt: subject.FindString(m.Doubt())}
		if check.Applies() {
			got.cases++
		}
		if check.Violated() {
			got.violations++
		}
		assert.Equal(t, want, got, statement)
	}
}

func TestAStatementWithAnUnknownConstantHasNoCase(t *testing.T) {
	m := monitorOf(t, "", "h <= kappa_bhm", "--bad huge")
	assert.False(t, m.Check(workedStep()).Applies())
	assert.Equal(t, "kappa_bhm", m.reader.unknown)
	assert.True(t, m.reader.usesConstants())
	assert.False(t, monitorOf(t, "", "h <= gamma", "").reader.usesConstants())
}

// At the worked step k is 7.
func TestNearnessIsThatOfTheFartherConditionAtTheNearestStep(t *testing.T) {
	for statement, want := range map[Statement]float64{
		{"k >= 14", "k <= 28"}:           0.25,
		{"k >= 14", "k <= 1"}:            0.5,
		{"k >= 1", "k <= 7/(1 - 2e-9)"}:  1 - 2e-9,
		{"k >= 1", "k <= 7/(1 - 5e-10)"}: 0, // A bound that is merely met leads nowhere.
	} {
		m := monitorOf(t, statement.When, statement.Then, "")
		it := workedStep()
		m.Check(it)
		it.K = 0
		m.Check(it)
		assert.InDelta(t, want, m.nearness, 1e-15, statement)
	}
}

func TestAViolationShowsEachValueThatTheStatementReadOnce(t *testing.T) {
	check := monitorOf(t, "good and sum(k) > 0", "sum(k) + least(h) + f - f_next < 1", "").Check(workedStep())
	assert.Equal(t, "expected: sum(k) + least(h) + f - f_next < 1, but k = 7, good = true, h = 2, f = 6.5, "+
		"f_next = 4.365, f - f_next = 2.135, sum(k) = 7, least(h) = 2", check.String())
	assert.InEpsilon(t, 7+2+2.135, check.Use(), 1e-14)
	assert.Equal(t, "expected: 1 > 2, but it is false", monitorOf(t, "", "1 > 2", "").Check(workedStep()).String())
}

func TestAValueIsWrittenToTenDigits(t *testing.T) {
	for want, v := range map[string]Value{
		"3.141592654":  {Number: wide.Of(math.Pi)},
		"1.00000e-400": {Number: wide.Of(1e-200).Scale(1e-200)},
		"true":         {Number: wide.Of(1), Condition: true},
		"false":        {Condition: true},
		"unknown":      {Number: wide.Of(math.NaN()), Condition: true},
	} {
		assert.Equal(t, want, v.String())
	}
}

// The method multiplies by 1/γ, and 3·0.1 is not 3/10 in float64.
func TestADivisionByGammaIsTheMethodsOwnToTheLastBit(t *testing.T) {
	it := workedStep()
	it.Radius = wide.Of(3)
	assert.True(t, monitorOf(t, "", "delta/gamma != delta*gamma_dec", "--gamma 10").Check(it).Violated())
}
