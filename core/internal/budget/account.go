package budget

// An Account counts the memory of one structure that becomes garbage all at
// once, while other things that were held meanwhile live on.
type Account struct {
	meter *Meter
	bytes int
}

// Account returns an empty account. Follow it with a deferred [Account.Close].
func (m *Meter) Account() Account { return Account{meter: m} }

// Hold is [Meter.Hold] for the structure. A negative number says that it has shrunk.
func (a *Account) Hold(bytes int) {
	a.bytes += bytes
	a.meter.Hold(bytes)
}

// Release is [Meter.Release] for the structure. It never stops the run, so it may be deferred.
func (a *Account) Release(bytes int) {
	a.bytes -= bytes
	a.meter.Release(bytes)
}

// Close releases all that the account holds.
func (a *Account) Close() { a.Release(a.bytes) }
