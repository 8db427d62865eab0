package fair

import (
	"errors"
	"sync"
)

// The reasons for which a pool closes an account.
var (
	ErrCounted  = errors.New("the accounts hold more than the pool's limit")
	ErrMeasured = errors.New("the process is short of memory")
)

// A Pool bounds the bytes that all its accounts hold together.
type Pool struct {
	limit int64

	mu       sync.Mutex
	total    int64
	accounts map[*Account]int64
}

// NewPool returns a pool of so many bytes; 0 lifts the limit.
func NewPool(limit int64) *Pool { return &Pool{limit: limit, accounts: map[*Account]int64{}} }

// An Account is one holder's share of a pool.
type Account struct {
	pool  *Pool
	evict func(why error)
}

// Open returns an empty account. If the pool closes it, evict is called once, in
// a goroutine of its own, and must free what was held before it returns.
func (p *Pool) Open(evict func(why error)) *Account {
	a := &Account{p, evict}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.accounts[a] = 0
	return a
}

// Held returns the bytes of all accounts.
func (p *Pool) Held() int64 {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.total
}

// Hold sets the account's bytes, and reports whether it is still open.
func (a *Account) Hold(bytes int64) bool {
	p := a.pool
	p.mu.Lock()
	defer p.mu.Unlock()
	before, open := p.accounts[a]
	if !open {
		return false
	}
	p.accounts[a], p.total = bytes, p.total+bytes-before
	for p.limit > 0 && p.total > p.limit {
		largest := p.removeLargest()
		go largest.evict(ErrCounted)
	}
	_, open = p.accounts[a]
	return open
}

// Close gives the account's bytes back.
func (a *Account) Close() {
	a.pool.mu.Lock()
	defer a.pool.mu.Unlock()
	a.pool.remove(a)
}

// shed evicts the largest account and waits for that. It reports whether there was one.
func (p *Pool) shed() bool {
	p.mu.Lock()
	largest := p.removeLargest()
	p.mu.Unlock()
	if largest == nil {
		return false
	}
	largest.evict(ErrMeasured)
	return true
}

// removeLargest returns nil if no account holds anything.
func (p *Pool) removeLargest() (largest *Account) {
	for other, held := range p.accounts {
		if held > p.accounts[largest] {
			largest = other
		}
	}
	p.remove(largest)
	return largest
}

func (p *Pool) remove(a *Account) {
	p.total -= p.accounts[a]
	delete(p.accounts, a)
}
