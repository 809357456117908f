package io.liverecord.internal.query;

import io.liverecord.Attributes;
import io.liverecord.LiveRecord;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Converter;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.Lob;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import jakarta.persistence.Table;
import jakarta.persistence.Temporal;
import jakarta.persistence.TemporalType;
import java.io.Serializable;
import java.math.BigInteger;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.List;
import java.util.Objects;
import java.util.UUID;

/** Mappings of every kind that a reader must cope with. The provider creates their tables. */
public final class Shapes {
    static final List<Class<?>> CLASSES = List.of(
            Seat.class,
            Seat.Pk.class,
            Invoice.class,
            Line.class,
            Ticket.class,
            Animal.class,
            Dog.class,
            Oddity.class,
            Wording.class,
            MoneyAsCents.class);

    private Shapes() {}

    public static List<RecordPolicy<?>> all() {
        return List.of(new RecordPolicy<Object>() {
            @Override
            public Attributes visibleAttributes(Object record, Viewer viewer) {
                return Attributes.all();
            }

            @Override
            public Attributes queryableAttributes(Viewer viewer) {
                return Attributes.all();
            }
        });
    }

    @Entity(name = "Seat")
    @LiveRecord
    public static class Seat {
        @Embeddable
        public static class Pk implements Serializable {
            private static final long serialVersionUID = 1L;
            public String aisle;
            public int place;

            @Override
            public boolean equals(Object other) {
                return other instanceof Pk that && aisle.equals(that.aisle) && place == that.place;
            }

            @Override
            public int hashCode() {
                return Objects.hash(aisle, place);
            }
        }

        @EmbeddedId
        public Pk id = new Pk();

        public int price;

        @OneToMany(mappedBy = "seat")
        public List<Ticket> tickets = new ArrayList<>();
    }

    @Entity(name = "Ticket")
    @LiveRecord
    public static class Ticket {
        @Id
        public UUID code;

        @ManyToOne(fetch = FetchType.LAZY)
        public Seat seat;
    }

    @Entity(name = "Invoice")
    @LiveRecord
    public static class Invoice {
        @Id
        public Long id;

        public String payer;

        @OneToMany(mappedBy = "invoice")
        @OrderBy("note DESC")
        public List<Line> items = new ArrayList<>();
    }

    @Entity(name = "Line")
    @Table(name = "invoice_line")
    @LiveRecord
    @IdClass(Line.Pk.class)
    public static class Line {
        public static class Pk implements Serializable {
            private static final long serialVersionUID = 1L;
            public Long invoice;
            public int place;

            @Override
            public boolean equals(Object other) {
                return other instanceof Pk that && invoice.equals(that.invoice) && place == that.place;
            }

            @Override
            public int hashCode() {
                return Objects.hash(invoice, place);
            }
        }

        @Id
        @ManyToOne
        public Invoice invoice;

        @Id
        public int place;

        public String note;
    }

    @Entity(name = "Animal")
    @LiveRecord
    @Inheritance(strategy = InheritanceType.JOINED)
    public static class Animal {
        @Id
        public Long id;

        public String name;

        @ManyToOne(fetch = FetchType.LAZY)
        public Animal friend;
    }

    @Entity(name = "Dog")
    public static class Dog extends Animal {
        public Integer tricks;

        @ManyToOne
        public Invoice bill;
    }

    /** Names that hold predicates, joiners and each other. */
    @Entity(name = "Wording")
    @LiveRecord
    public static class Wording {
        @Id
        public Long id;

        public int m;
        public int logged;
        public int loggedIn;
        public int title;
        public int titleNot;
        public int terms;
        public int conditions;
        public int termsAndConditions;
    }

    public record Money(long cents) implements Serializable {}

    @Converter
    public static class MoneyAsCents implements AttributeConverter<Money, Long> {
        @Override
        public Long convertToDatabaseColumn(Money money) {
            return money == null ? null : money.cents();
        }

        @Override
        public Money convertToEntityAttribute(Long cents) {
            return cents == null ? null : new Money(cents);
        }
    }

    public static class MoneyAsText implements jakarta.json.bind.adapter.JsonbAdapter<Money, String> {
        @Override
        public String adaptToJson(Money money) {
            return money.cents() + "c";
        }

        @Override
        public Money adaptFromJson(String text) {
            return new Money(Long.parseLong(text.replace("c", "")));
        }
    }

    @Entity(name = "Oddity")
    @LiveRecord
    public static class Oddity {
        @Id
        public Long id;

        public Instant instant;
        public ZonedDateTime zoned;
        public LocalTime opens;

        @Temporal(TemporalType.TIMESTAMP)
        public java.util.Date legacy;

        @Temporal(TemporalType.DATE)
        public java.util.Date legacyDay;

        @Temporal(TemporalType.TIMESTAMP)
        public Calendar calendar;

        public Timestamp stamp;
        public java.sql.Date sqlDay;
        public Float ratio;
        public Short small;
        public BigInteger huge;
        public Character grade;

        @Column(length = 2_000_000)
        public String essay;

        @Lob
        public String clob;

        public byte[] bytes;

        @Convert(converter = MoneyAsCents.class)
        @jakarta.json.bind.annotation.JsonbTypeAdapter(MoneyAsText.class)
        public Money cost;
    }
}
