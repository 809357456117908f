package io.liverecord.it.app.writes;

import io.liverecord.LiveRecord;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import java.util.HashSet;
import java.util.Set;

/** Has links, and no version. */
@Entity
@Table(name = "w_card")
@LiveRecord
public class Card {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    String front;
    String back;

    @ManyToOne
    Board board;

    @ManyToMany
    @JoinTable(name = "w_card_sticker")
    Set<Sticker> stickers = new HashSet<>();
}
