package io.liverecord.it.app.writes;

import io.liverecord.LiveRecord;
import jakarta.persistence.CascadeType;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Has an owner, who alone writes it, and a version. */
@Entity
@Table(name = "w_board")
@LiveRecord
public class Board {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    @Version
    int version;

    @NotBlank(message = "must not be blank")
    @Column(length = 40)
    String title;

    String owner;
    boolean hidden;
    boolean archived;

    @Column(unique = true)
    String code;

    @Column(precision = 10, scale = 2)
    BigDecimal budget;

    LocalDateTime due;

    @Embedded
    @Valid
    Spot spot;

    @ElementCollection
    @CollectionTable(name = "w_board_label")
    @Size(max = 2, message = "must be two at most")
    Set<String> labels = new HashSet<>();

    @OneToMany(mappedBy = "board", cascade = CascadeType.ALL, fetch = FetchType.EAGER)
    List<Card> cards = new ArrayList<>();
}
