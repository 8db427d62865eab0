package web

import (
	"net/http"

	"fixlab/web/internal/scheduler"
	"fixlab/web/internal/session"
)

// Runner returns what the site's sessions share.
func (site *Site) Runner() *session.Runner {
	return &session.Runner{Limits: site.limits, Scheduler: site.scheduler}
}

// Scheduler lets a test fill the site's gates.
func (site *Site) Scheduler() *scheduler.Scheduler { return site.scheduler }

// Proxy puts the site's proxy before other routes.
func (site *Site) Proxy(routes *http.ServeMux) http.Handler {
	return &proxy{routes: routes, metrics: &site.limits.Metrics}
}
