package io.liverecord.ledger;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;

/** {@link ReceiptPolicy} says who sees it. */
@Entity
@LiveRecord
public class Receipt extends Paper {}
