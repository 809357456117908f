package io.liverecord.internal.log;

import io.liverecord.LiveRecord;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.ForeignKey;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKeyColumn;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderBy;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.PrimaryKeyJoinColumn;
import jakarta.persistence.SecondaryTable;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.eclipse.persistence.annotations.CascadeOnDelete;
import org.hibernate.annotations.Formula;
import org.hibernate.annotations.OnDelete;
import org.hibernate.annotations.OnDeleteAction;
import org.hibernate.annotations.SQLDelete;
import org.hibernate.annotations.SQLRestriction;
import org.hibernate.annotations.SoftDelete;

/** A catalogue of JPA mappings, in families of entities that refer only to each other. */
final class Mappings {
    static final List<Family> ALL = List.of(
            new Family("a version", Only.BOTH, Doc.class),
            new Family("element collections", Only.BOTH, Recipe.class),
            new Family("a versioned element collection", Only.BOTH, Menu.class),
            new Family("orphan removal", Only.BOTH, Invoice.class, Line.class),
            new Family("orphan removal under a parent that is not live", Only.BOTH, Crate.class, Bottle.class),
            new Family("orphan removal with a composite id", Only.BOTH, Bill.class, Charge.class),
            new Family("a version with a composite id", Only.BOTH, Fee.class),
            new Family("cascades", Only.BOTH, Album.class, Photo.class),
            new Family("an inverse order column", Only.BOTH, Playlist.class, Track.class),
            new Family("an inverse map key column", Only.BOTH, Glossary.class, Term.class),
            new Family("a join column of the parent", Only.BOTH, Post.class, Remark.class),
            new Family("a join column of the parent, and children that are not live", Only.BOTH, Desk.class, Pen.class),
            new Family("a join and an order column that the child reads", Only.BOTH, Deck.class, Slide.class),
            new Family("a join column of the parent with orphan removal", Only.BOTH, Cart.class, Pick.class),
            new Family("a join column that the parent reads", Only.BOTH, Team.class, Player.class),
            new Family("a one-to-many join table", Only.BOTH, Folder.class, Sheet.class),
            new Family("many-to-many", Only.BOTH, Article.class, Topic.class),
            new Family("one-to-one", Only.BOTH, Citizen.class, Passport.class),
            new Family("an inverse one-to-one with orphan removal", Only.BOTH, Car.class, Plate.class),
            new Family("a to-one join table", Only.BOTH, Guest.class, Room.class),
            new Family("a join table with an inverse list", Only.BOTH, Sailor.class, Boat.class),
            new Family("a join column in a subclass's table", Only.BOTH, Stable.class, Animal.class, Horse.class),
            new Family("a collection in an embeddable", Only.BOTH, Firm.class, Clerk.class),
            new Family("a tree", Only.BOTH, Twig.class),
            new Family("single-table inheritance", Only.BOTH, Shape.class, Circle.class),
            new Family("joined inheritance", Only.BOTH, Vehicle.class, Truck.class),
            new Family("a table per class", Only.BOTH, Payment.class, Cheque.class),
            new Family("a secondary table", Only.BOTH, Patient.class),
            new Family("a cascade in the database", Only.HIBERNATE, Forum.class, Debate.class, Reply.class),
            new Family("a collection's cascade in the database", Only.HIBERNATE, Hive.class, Bee.class),
            new Family("a cascade in the database", Only.ECLIPSELINK, Nest.class, Egg.class),
            new Family("a cascade in the database, by a foreign key's definition", Only.BOTH, Pond.class, Fish.class),
            new Family("soft deletion", Only.HIBERNATE, Memo.class, Binder.class),
            new Family("soft deletion in SQL", Only.HIBERNATE, Draft.class),
            new Family("an order by the target's attribute", Only.BOTH, Shelf.class, Novel.class),
            new Family("a formula over another table", Only.HIBERNATE, Poll.class, Vote.class),
            new Family("two entities on one table", Only.BOTH, Staff.class, StaffCard.class));

    enum Only {
        BOTH,
        HIBERNATE,
        ECLIPSELINK
    }

    record Family(String title, Only provider, List<Class<?>> classes) {
        Family(String title, Only provider, Class<?>... classes) {
            this(title, provider, List.of(classes));
        }
    }

    private Mappings() {}

    static List<Family> of(Stack stack) {
        Only other = stack.isHibernate() ? Only.ECLIPSELINK : Only.HIBERNATE;
        return ALL.stream().filter(family -> family.provider() != other).toList();
    }

    static TestLog.Builder on(Stack stack) {
        List<Class<?>> classes = new ArrayList<>(List.of(Named.class, Spot.class, Office.class));
        of(stack).forEach(family -> classes.addAll(family.classes()));
        return TestLog.on(stack, classes.toArray(Class<?>[]::new));
    }

    @MappedSuperclass
    public abstract static class Named {
        @Id
        long id;

        String name;
    }

    @Embeddable
    public static class Spot {
        String town;
    }

    public static class ChargeId implements Serializable {
        private static final long serialVersionUID = 1L;

        long serial;
        String batch;

        @Override
        public boolean equals(Object other) {
            return other instanceof ChargeId that && serial == that.serial && Objects.equals(batch, that.batch);
        }

        @Override
        public int hashCode() {
            return Objects.hash(serial, batch);
        }
    }

    @Entity(name = "Doc")
    @LiveRecord
    public static class Doc extends Named {
        @Version
        int version;
    }

    @Entity(name = "Recipe")
    @LiveRecord
    public static class Recipe extends Named {
        @ElementCollection
        Set<String> labels = new HashSet<>();

        @ElementCollection
        @OrderColumn
        List<String> steps = new ArrayList<>();

        @ElementCollection
        @MapKeyColumn(name = "language")
        Map<String, String> titles = new HashMap<>();

        @ElementCollection
        List<Spot> spots = new ArrayList<>();

        @Embedded
        Spot origin;
    }

    @Entity(name = "Menu")
    @LiveRecord
    public static class Menu extends Named {
        @Version
        int version;

        @ElementCollection
        Set<String> dishes = new HashSet<>();
    }

    @Entity(name = "Invoice")
    @LiveRecord
    public static class Invoice extends Named {
        @OneToMany(mappedBy = "invoice", cascade = CascadeType.ALL, orphanRemoval = true)
        List<Line> lines = new ArrayList<>();
    }

    @Entity(name = "Line")
    @LiveRecord
    public static class Line extends Named {
        @ManyToOne
        Invoice invoice;
    }

    @Entity(name = "Crate")
    public static class Crate extends Named {
        @OneToMany(mappedBy = "crate", cascade = CascadeType.ALL, orphanRemoval = true)
        Set<Bottle> bottles = new HashSet<>();
    }

    @Entity(name = "Bottle")
    @LiveRecord
    public static class Bottle extends Named {
        @ManyToOne
        Crate crate;
    }

    @Entity(name = "Bill")
    @LiveRecord
    public static class Bill extends Named {
        @OneToMany(mappedBy = "bill", cascade = CascadeType.ALL, orphanRemoval = true)
        List<Charge> charges = new ArrayList<>();
    }

    @Entity(name = "Charge")
    @IdClass(ChargeId.class)
    @LiveRecord
    public static class Charge {
        @Id
        long serial;

        @Id
        String batch = "a,b";

        String name;

        @ManyToOne
        Bill bill;
    }

    @Entity(name = "Fee")
    @IdClass(ChargeId.class)
    @LiveRecord
    public static class Fee {
        @Id
        long serial;

        @Id
        String batch = "a,b";

        String name;

        @Version
        int version;
    }

    @Entity(name = "Album")
    @LiveRecord
    public static class Album extends Named {
        @Version
        int version;

        @OneToMany(mappedBy = "album", cascade = CascadeType.ALL)
        List<Photo> photos = new ArrayList<>();
    }

    @Entity(name = "Photo")
    @LiveRecord
    public static class Photo extends Named {
        @Version
        int version;

        @ManyToOne
        Album album;
    }

    @Entity(name = "Playlist")
    @LiveRecord
    public static class Playlist extends Named {
        @OneToMany(mappedBy = "playlist", cascade = CascadeType.PERSIST)
        @OrderColumn(name = "place")
        List<Track> tracks = new ArrayList<>();
    }

    @Entity(name = "Track")
    @LiveRecord
    public static class Track extends Named {
        @ManyToOne
        Playlist playlist;

        @Column(name = "place", insertable = false, updatable = false)
        Integer place;
    }

    @Entity(name = "Glossary")
    @LiveRecord
    public static class Glossary extends Named {
        @OneToMany(mappedBy = "glossary")
        @MapKeyColumn(name = "word", nullable = true)
        Map<String, Term> terms = new HashMap<>();
    }

    @Entity(name = "Term")
    @LiveRecord
    public static class Term extends Named {
        @ManyToOne
        Glossary glossary;

        @Column(name = "word", insertable = false, updatable = false)
        String word;
    }

    @Entity(name = "Post")
    @LiveRecord
    public static class Post extends Named {
        @OneToMany
        @JoinColumn(name = "post_id")
        Set<Remark> remarks = new HashSet<>();
    }

    @Entity(name = "Remark")
    @LiveRecord
    public static class Remark extends Named {}

    @Entity(name = "Desk")
    @LiveRecord
    public static class Desk extends Named {
        @OneToMany(cascade = CascadeType.PERSIST)
        @JoinColumn(name = "desk_id")
        Set<Pen> pens = new HashSet<>();
    }

    @Entity(name = "Pen")
    public static class Pen extends Named {}

    @Entity(name = "Deck")
    @LiveRecord
    public static class Deck extends Named {
        @OneToMany
        @JoinColumn(name = "deck_id")
        @OrderColumn(name = "place")
        List<Slide> slides = new ArrayList<>();
    }

    @Entity(name = "Slide")
    @LiveRecord
    public static class Slide extends Named {
        @Column(name = "deck_id", insertable = false, updatable = false)
        Long deckId;

        @Column(name = "place", insertable = false, updatable = false)
        Integer place;
    }

    @Entity(name = "Cart")
    @LiveRecord
    public static class Cart extends Named {
        @OneToMany(cascade = CascadeType.ALL, orphanRemoval = true)
        @JoinColumn(name = "cart_id")
        List<Pick> picks = new ArrayList<>();
    }

    @Entity(name = "Pick")
    @LiveRecord
    public static class Pick extends Named {
        @Column(name = "cart_id", insertable = false, updatable = false)
        Long cartId;
    }

    @Entity(name = "Team")
    @LiveRecord
    public static class Team extends Named {
        @OneToMany
        @JoinColumn(name = "team_id", insertable = false, updatable = false)
        Set<Player> players = new HashSet<>();
    }

    @Entity(name = "Player")
    @LiveRecord
    public static class Player extends Named {
        @ManyToOne
        @JoinColumn(name = "team_id")
        Team team;
    }

    @Entity(name = "Folder")
    @LiveRecord
    public static class Folder extends Named {
        @OneToMany(orphanRemoval = true)
        @OrderColumn
        List<Sheet> sheets = new ArrayList<>();
    }

    @Entity(name = "Sheet")
    @LiveRecord
    public static class Sheet extends Named {}

    @Entity(name = "Article")
    @LiveRecord
    public static class Article extends Named {
        @ManyToMany
        Set<Topic> topics = new HashSet<>();

        @ManyToMany
        @JoinTable(name = "article_role")
        @MapKeyColumn(name = "duty")
        Map<String, Topic> roles = new HashMap<>();
    }

    @Entity(name = "Topic")
    @LiveRecord
    public static class Topic extends Named {
        @ManyToMany(mappedBy = "topics")
        Set<Article> articles = new HashSet<>();
    }

    @Entity(name = "Citizen")
    @LiveRecord
    public static class Citizen extends Named {
        @OneToOne(cascade = CascadeType.ALL, orphanRemoval = true)
        Passport passport;
    }

    @Entity(name = "Passport")
    @LiveRecord
    public static class Passport extends Named {
        @OneToOne(mappedBy = "passport")
        Citizen citizen;
    }

    @Entity(name = "Car")
    @LiveRecord
    public static class Car extends Named {
        @OneToOne(mappedBy = "car", cascade = CascadeType.ALL, orphanRemoval = true)
        Plate plate;
    }

    @Entity(name = "Plate")
    @LiveRecord
    public static class Plate extends Named {
        @OneToOne
        Car car;
    }

    @Entity(name = "Guest")
    @LiveRecord
    public static class Guest extends Named {
        @ManyToOne
        @JoinTable(name = "guest_room")
        Room room;
    }

    @Entity(name = "Room")
    @LiveRecord
    public static class Room extends Named {}

    @Entity(name = "Sailor")
    @LiveRecord
    public static class Sailor extends Named {
        @ManyToOne
        @JoinTable(name = "crew")
        Boat boat;
    }

    @Entity(name = "Boat")
    @LiveRecord
    public static class Boat extends Named {
        @OneToMany(mappedBy = "boat")
        List<Sailor> sailors = new ArrayList<>();
    }

    @Entity(name = "Stable")
    @LiveRecord
    public static class Stable extends Named {
        @OneToMany
        @JoinColumn(name = "stable_id")
        Set<Horse> horses = new HashSet<>();
    }

    @Entity(name = "Animal")
    @Inheritance(strategy = InheritanceType.JOINED)
    @LiveRecord
    public static class Animal extends Named {}

    @Entity(name = "Horse")
    @PrimaryKeyJoinColumn(name = "animal_id")
    public static class Horse extends Animal {
        String breed;
    }

    @Embeddable
    public static class Office {
        String floor = "first";

        @ManyToMany
        Set<Clerk> clerks = new HashSet<>();

        @ElementCollection
        Set<String> phones = new HashSet<>();
    }

    @Entity(name = "Firm")
    @LiveRecord
    public static class Firm extends Named {
        @Embedded
        Office office = new Office();
    }

    @Entity(name = "Clerk")
    @LiveRecord
    public static class Clerk extends Named {}

    @Entity(name = "Twig")
    @LiveRecord
    public static class Twig extends Named {
        @ManyToOne
        Twig parent;

        @OneToMany(mappedBy = "parent", cascade = CascadeType.REMOVE)
        List<Twig> twigs = new ArrayList<>();
    }

    @Entity(name = "Shape")
    @LiveRecord
    public static class Shape extends Named {
        @Version
        int version;
    }

    @Entity(name = "Circle")
    public static class Circle extends Shape {
        String radius;

        @ElementCollection
        Set<String> marks = new HashSet<>();
    }

    @Entity(name = "Vehicle")
    @Inheritance(strategy = InheritanceType.JOINED)
    @LiveRecord
    public static class Vehicle extends Named {
        @Version
        int version;
    }

    @Entity(name = "Truck")
    public static class Truck extends Vehicle {
        String cargo;
    }

    @Entity(name = "Payment")
    @Inheritance(strategy = InheritanceType.TABLE_PER_CLASS)
    @LiveRecord
    public static class Payment extends Named {}

    @Entity(name = "Cheque")
    public static class Cheque extends Payment {
        String bank;
    }

    @Entity(name = "Patient")
    @SecondaryTable(name = "chart")
    @LiveRecord
    public static class Patient extends Named {
        @Column(table = "chart")
        String allergy;
    }

    @Entity(name = "Forum")
    public static class Forum extends Named {}

    @Entity(name = "Debate")
    @LiveRecord
    public static class Debate extends Named {
        @ManyToOne
        @OnDelete(action = OnDeleteAction.CASCADE)
        Forum forum;
    }

    @Entity(name = "Reply")
    @LiveRecord
    public static class Reply extends Named {
        @ManyToOne
        @OnDelete(action = OnDeleteAction.CASCADE)
        Debate debate;

        @ManyToOne
        @OnDelete(action = OnDeleteAction.SET_NULL)
        Forum quoted;
    }

    @Entity(name = "Hive")
    @LiveRecord
    public static class Hive extends Named {
        @OneToMany(mappedBy = "hive")
        @OnDelete(action = OnDeleteAction.CASCADE)
        List<Bee> bees = new ArrayList<>();
    }

    @Entity(name = "Bee")
    @LiveRecord
    public static class Bee extends Named {
        @ManyToOne
        Hive hive;
    }

    @Entity(name = "Nest")
    @LiveRecord
    public static class Nest extends Named {
        @OneToMany(mappedBy = "nest", cascade = CascadeType.ALL, orphanRemoval = true)
        @CascadeOnDelete
        List<Egg> eggs = new ArrayList<>();
    }

    @Entity(name = "Egg")
    @LiveRecord
    public static class Egg extends Named {
        @ManyToOne
        Nest nest;
    }

    @Entity(name = "Pond")
    @LiveRecord
    public static class Pond extends Named {}

    @Entity(name = "Fish")
    @LiveRecord
    public static class Fish extends Named {
        @ManyToOne
        @JoinColumn(
                name = "pond_id",
                foreignKey =
                        @ForeignKey(
                                name = "fish_pond",
                                foreignKeyDefinition = "FOREIGN KEY (pond_id) REFERENCES Pond (id) ON DELETE CASCADE"))
        Pond pond;
    }

    @Entity(name = "Memo")
    @SoftDelete
    @LiveRecord
    public static class Memo extends Named {}

    @Entity(name = "Binder")
    @LiveRecord
    public static class Binder extends Named {
        @ManyToMany
        Set<Memo> memos = new HashSet<>();
    }

    @Entity(name = "Draft")
    @SQLDelete(sql = "UPDATE Draft SET gone = true WHERE id = ?")
    @SQLRestriction("gone = false")
    @LiveRecord
    public static class Draft extends Named {
        boolean gone;
    }

    @Entity(name = "Shelf")
    @LiveRecord
    public static class Shelf extends Named {
        @ManyToMany
        @OrderBy("name")
        List<Novel> novels = new ArrayList<>();
    }

    @Entity(name = "Novel")
    @LiveRecord
    public static class Novel extends Named {}

    @Entity(name = "Poll")
    @LiveRecord
    public static class Poll extends Named {
        @Formula("(select count(*) from Vote v where v.poll_id = id)")
        int votes;
    }

    @Entity(name = "Vote")
    @LiveRecord
    public static class Vote extends Named {
        @ManyToOne
        Poll poll;
    }

    @Entity(name = "Staff")
    @Table(name = "staff")
    @LiveRecord
    public static class Staff extends Named {}

    @Entity(name = "StaffCard")
    @Table(name = "staff")
    @LiveRecord
    public static class StaffCard extends Named {}
}
