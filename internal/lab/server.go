//go:build !js

package lab

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"net/netip"
	"os"
	"slices"
	"strings"
	"time"
)

// Limits on what a server gives to its requests.
const (
	mostAtOnce = 4
	mostTime   = 20 * time.Second // the wait for a turn included
)

//go:embed web/*.html web/*.css web/*.js
var web embed.FS

// Server is the lab on one listener.
type Server struct {
	listener net.Listener
	address  netip.AddrPort
	// names are those that a request may call the server by, besides an IP address.
	names []string
	// turns holds a token for each request that is being worked on.
	turns chan struct{}
}

// New returns the server for a TCP listener that was opened for the given host.
func New(listener net.Listener, host string) *Server {
	s := &Server{listener: listener, names: []string{"localhost", strings.ToLower(host)}, turns: make(chan struct{}, mostAtOnce)}
	s.address, _ = netip.ParseAddrPort(listener.Addr().String()) // a TCP address has this form
	if name, err := os.Hostname(); err == nil && !s.Private() {
		s.names = append(s.names, strings.ToLower(name), strings.ToLower(name)+".local")
	}
	return s
}

// Private reports whether only this machine can reach the server.
func (s *Server) Private() bool { return s.address.Addr().IsLoopback() }

// URL returns the address of the page, for a browser on this machine.
func (s *Server) URL() string {
	address := s.address
	if address.Addr().IsUnspecified() {
		address = netip.AddrPortFrom(netip.AddrFrom4([4]byte{127, 0, 0, 1}), address.Port())
	}
	return "http://" + address.String() + "/"
}

// Serve answers requests until ctx ends, and then returns its error.
func (s *Server) Serve(ctx context.Context) error {
	page, err := fs.Sub(web, "web")
	if err != nil {
		return err
	}
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(page))
	mux.HandleFunc("GET /api/catalog", func(w http.ResponseWriter, r *http.Request) { // It needs no turn.
		reply, err := Answer(r.Context(), "catalog", "")
		send(w, reply, err)
	})
	mux.Handle("GET /api/", s.inTurn(Answer))
	server := &http.Server{
		Handler: s.guard(mux), BaseContext: func(net.Listener) context.Context { return ctx },
		MaxHeaderBytes: 64 << 10, ReadTimeout: 10 * time.Second, WriteTimeout: 2 * mostTime, IdleTimeout: time.Minute,
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(s.listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return ctx.Err()
}

// inTurn serves the routes under /api, a few requests at a time. The work ends when the page drops the request,
// as it does when a setting changes again.
func (s *Server) inTurn(answer func(ctx context.Context, route, query string) (Reply, error)) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), mostTime)
		defer cancel()
		select {
		case s.turns <- struct{}{}:
			defer func() { <-s.turns }()
		case <-ctx.Done():
			sendError(w, ctx.Err())
			return
		}
		reply, err := answer(ctx, strings.TrimPrefix(r.URL.Path, "/api/"), r.URL.RawQuery)
		send(w, reply, err)
	})
}

func send(w http.ResponseWriter, reply Reply, err error) {
	if err != nil {
		sendError(w, err)
		return
	}
	w.Header().Set("Content-Type", reply.Type)
	if reply.File != "" {
		w.Header().Set("Content-Disposition", `attachment; filename="`+reply.File+`"`)
	}
	_, _ = w.Write(reply.Body) // The browser may have gone.
}

func sendError(w http.ResponseWriter, err error) {
	status := http.StatusBadRequest
	switch {
	case errors.Is(err, errNoRoute), errors.Is(err, errNoFile):
		status = http.StatusNotFound
	case errors.Is(err, errUnwritable):
		status = http.StatusInternalServerError
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled):
		status = http.StatusServiceUnavailable
		err = fmt.Errorf("the lab gives up after %v; ask for fewer runs or iterations, or use trustwalk sweep", mostTime)
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(map[string]string{"error": err.Error()}) // The browser may have gone.
}

// guard turns away what another site makes a browser send: under that site's own name, after
// rebinding it to this address, or from its pages. A link to the page is welcome from anywhere.
func (s *Server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Cache-Control", "no-cache")
		origin, site := r.Header.Get("Origin"), r.Header.Get("Sec-Fetch-Site")
		switch {
		case !s.answersTo(r.Host):
			http.Error(w, "The lab does not answer to this host name. Use its IP address, or start it with --host NAME.", http.StatusForbidden)
		case origin != "" && origin != "http://"+r.Host, strings.HasPrefix(r.URL.Path, "/api/") && (site == "cross-site" || site == "same-site"):
			http.Error(w, "The lab answers only its own page.", http.StatusForbidden)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// answersTo ignores the port, which a tunnel may change.
func (s *Server) answersTo(host string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	if ip, err := netip.ParseAddr(strings.Trim(host, "[]")); err == nil {
		return ip.IsLoopback() || !s.Private()
	}
	return slices.Contains(s.names, strings.ToLower(host))
}
