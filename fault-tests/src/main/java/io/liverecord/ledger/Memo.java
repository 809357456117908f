package io.liverecord.ledger;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;

/** {@link MemoPolicy} says who sees it. */
@Entity
@LiveRecord
public class Memo extends Paper {}
