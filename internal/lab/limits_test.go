package lab

import (
	"context"
	"net"
	"net/http"
	"net/http/httptest"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
)

// unopened is a listener with an address and no socket.
type unopened struct {
	net.Listener
	ip net.IP
}

func (u unopened) Addr() net.Addr { return &net.TCPAddr{IP: u.ip, Port: 8000} }

func TestASharedLabAnswersToAddressesAndItsOwnNameOnly(t *testing.T) {
	s := New(unopened{ip: net.IPv4zero}, "Lecture.example")
	assert.False(t, s.Private())
	assert.Equal(t, "http://127.0.0.1:8000/", s.URL())
	for host, want := range map[string]bool{"192.0.2.1:8000": true, "lecture.example:8000": true, "localhost": true, "other.example:8000": false} {
		assert.Equal(t, want, s.answersTo(host), host)
	}
}

// The clock is that of synctest, so nothing is waited for.
func TestWorkEndsAtTheTimeLimitOrWhenItsRequestIsDropped(t *testing.T) {
	for patience, want := range map[time.Duration]time.Duration{time.Hour: 20 * time.Second, time.Second: time.Second} {
		synctest.Test(t, func(t *testing.T) {
			s := New(unopened{ip: net.IPv6loopback}, "localhost")
			endless := s.inTurn(func(ctx context.Context, _, _ string) (Reply, error) {
				<-ctx.Done()
				return Reply{}, ctx.Err()
			})
			ctx, drop := context.WithTimeout(t.Context(), patience)
			defer drop()
			response, start := httptest.NewRecorder(), time.Now()
			endless.ServeHTTP(response, httptest.NewRequestWithContext(ctx, http.MethodGet, "/api/endless", nil))
			assert.Equal(t, want, time.Since(start))
			assert.Equal(t, http.StatusServiceUnavailable, response.Code)
			assert.Contains(t, response.Body.String(), "ask for fewer runs")
			assert.Empty(t, s.turns)
		})
	}
}
