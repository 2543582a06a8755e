package external

import (
	"context"
	"errors"
	"fmt"
	"os"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/internal/recorded"
)

// pretend returns a process with no program behind it. The script plays the program, and must close its output.
func pretend(t *testing.T, script func(p *process)) *process {
	p := &process{lines: make(chan line, 1), done: make(chan struct{})}
	p.ctx, p.stop = context.WithCancelCause(t.Context())
	go func() {
		defer close(p.done)
		script(p)
	}()
	synctest.Wait()
	return p
}

func TestALineThatComesBeforeItsQuestionIsNoAnswer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		early := func(p *process) {
			p.lines <- line{text: "5"}
			close(p.lines)
		}
		accept := func(string) error { return nil }
		err := pretend(t, early).ask(nil, time.Minute, accept)
		assert.ErrorContains(t, err, `more lines than it was asked for, near "5"`)

		stopped, cause := pretend(t, early), errors.New("interrupted")
		stopped.stop(cause)
		assert.ErrorIs(t, stopped.ask(nil, time.Minute, accept), cause, "a program that is told to end may say anything")
	})
}

func TestAProgramThatIsClosedHasASecondToEndByItself(t *testing.T) {
	for name, c := range map[string]struct {
		script func(p *process)
		takes  time.Duration
	}{
		"it writes a blank line": {script: func(p *process) {
			p.lines <- line{text: " \r"}
			close(p.lines)
		}},
		"it works on without output": {takes: 900 * time.Millisecond, script: func(p *process) {
			close(p.lines)
			select {
			case <-time.After(900 * time.Millisecond):
			case <-p.ctx.Done():
			}
		}},
		"it has to be stopped, and then speaks": {takes: time.Second, script: func(p *process) {
			<-p.ctx.Done()
			p.lines <- line{text: "goodbye"}
			close(p.lines)
		}},
	} {
		synctest.Test(t, func(t *testing.T) { // The clock is simulated here.
			p, begun := pretend(t, c.script), time.Now()
			assert.NoError(t, p.close(), name)
			assert.Equal(t, c.takes, time.Since(begun), name)
			assert.Error(t, p.ctx.Err(), "%s: its context is released", name)
		})
	}
}

func TestAFaultIsReportedWithWhatTheProgramSaysAsItEnds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := pretend(t, func(p *process) {
			<-p.ctx.Done()
			close(p.lines)
			fmt.Fprintln(&p.stderr, "terminated")
		})
		assert.EqualError(t, p.fail(errors.New("no answer")), "no answer; its standard error ends with:\nterminated")
	})
}

func TestAProcessThatIsTakenIsNotGivenOutAgain(t *testing.T) {
	self, err := os.Executable()
	require.NoError(t, err)
	models, err := NewModels(t.Context(), []string{self, "play", "last"}, 2, time.Minute) // See TestMain.
	require.NoError(t, err)
	_, err = models.ask([]byte("1\n"), 1)
	require.NoError(t, err)

	first, err := models.take()
	require.NoError(t, err)
	second, err := models.take()
	require.NoError(t, err)
	assert.NotSame(t, first, second)
	assert.NoError(t, errors.Join(first.close(), second.close(), models.Close()))
}

func TestRecordedAllowances(t *testing.T) {
	recorded.Check(t, fmt.Sprintf("time to clean up: %v\nlongest line of a model: %d MiB", cleanup, longestModel>>20))
}
