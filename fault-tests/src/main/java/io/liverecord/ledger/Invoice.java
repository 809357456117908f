package io.liverecord.ledger;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;

/** {@link InvoicePolicy} says who sees it. */
@Entity
@LiveRecord
public class Invoice extends Paper {}
