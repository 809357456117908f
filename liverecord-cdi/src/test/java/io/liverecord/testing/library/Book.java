package io.liverecord.testing.library;

import io.liverecord.LiveRecord;
import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.json.bind.annotation.JsonbTransient;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Converter;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Table;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;

@Entity
@LiveRecord(filterOnly = "subtitle")
@Table(name = "book")
public class Book extends Guarded {
    public enum Genre {
        POETRY,
        DRAMA,
        ESSAY
    }

    public enum Format {
        PAPERBACK,
        HARDBACK,
        AUDIO
    }

    @Embeddable
    public static class Place {
        public String city;
        public Integer shelf;

        @JsonbTransient
        public String pin;
    }

    /** Stores a number negated, so that the column's order is not Java's, and stores zero as NULL. */
    @Converter
    public static class Negated implements AttributeConverter<Integer, Integer> {
        @Override
        public Integer convertToDatabaseColumn(Integer value) {
            return value == null || value == 0 ? null : Math.negateExact(value);
        }

        @Override
        public Integer convertToEntityAttribute(Integer column) {
            return column == null ? 0 : -column;
        }
    }

    @Id
    public Long id;

    public String title;
    public String subtitle;
    public Integer stock;
    public BigDecimal price;
    public Double weight;

    @JsonbProperty("is_enabled")
    public Boolean enabled;

    @Column(name = "logged_in")
    public Boolean loggedIn;

    @Enumerated(EnumType.STRING)
    public Genre genre;

    public Format format;

    @Column(name = "published_on")
    public LocalDate publishedOn;

    @Column(name = "created_at")
    public LocalDateTime createdAt;

    @Column(name = "shipped_at")
    public OffsetDateTime shippedAt;

    public UUID token;

    @Convert(converter = Negated.class)
    public Integer debt = 0;

    @Column(name = "reference_id")
    public String referenceId;

    @Embedded
    public Place place;

    @ManyToOne
    public Author author;

    @OneToMany(mappedBy = "book")
    public List<Review> reviews = new ArrayList<>();

    @ManyToMany
    @JoinTable(
            name = "book_tag",
            joinColumns = @JoinColumn(name = "book_id"),
            inverseJoinColumns = @JoinColumn(name = "tag_id"))
    public Set<Tag> tags = new HashSet<>();

    @ElementCollection
    @CollectionTable(name = "book_label", joinColumns = @JoinColumn(name = "book_id"))
    @Column(name = "label")
    public Set<String> labels = new HashSet<>();

    public Boolean getEnabled() {
        return enabled;
    }
}
