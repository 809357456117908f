package io.liverecord.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import io.liverecord.LiveRecord;
import io.liverecord.NamedScope;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import io.liverecord.Where;
import io.liverecord.internal.Mistakes;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.model.Unit;
import io.liverecord.internal.model.Unit.Jpa;
import io.liverecord.internal.model.fixture.Zoo;
import io.liverecord.internal.model.fixture.Zoo.Animal;
import io.liverecord.internal.model.fixture.Zoo.Cat;
import io.liverecord.internal.model.fixture.Zoo.Category;
import io.liverecord.internal.model.fixture.Zoo.Dog;
import io.liverecord.internal.model.fixture.Zoo.Keeper;
import io.liverecord.internal.model.fixture.Zoo.Named;
import io.liverecord.internal.model.fixture.Zoo.Puppy;
import io.liverecord.internal.model.fixture.Zoo.Town;
import io.liverecord.internal.viewer.Caller;
import jakarta.json.Json;
import jakarta.json.JsonArray;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.io.StringReader;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PoliciesTest {
    private static final Viewer ANYONE = new Caller(null, Set.of(), Set.of("admin"));
    private static Models models;

    /** Generic, so that each subclass also tests that its argument is resolved. */
    abstract static class Showing<T> implements RecordPolicy<T> {
        private final Supplier<Attributes> shown;

        Showing(Supplier<Attributes> shown) {
            this.shown = shown;
        }

        @Override
        public Attributes visibleAttributes(T record, Viewer viewer) {
            return shown.get();
        }
    }

    abstract static class Depending<T> implements RecordPolicy<T> {
        private final List<Dependency> dependencies;

        Depending(Dependency... dependencies) {
            this.dependencies = List.of(dependencies);
        }

        @Override
        public List<Dependency> dependsOn() {
            return dependencies;
        }
    }

    @BeforeAll
    static void readModels() {
        try (Unit unit = new Unit(Jpa.HIBERNATE, Zoo.classes())) {
            models = unit.snakeCaseModels();
        }
    }

    @Test
    void nothingIsVisibleOrQueryableByDefault() {
        Policies policies = policies();

        assertThat(policies.visible(new Dog(), ANYONE)).isSameAs(AttributeSet.NONE);
        assertThat(policies.queryable(models.live("Dog"), ANYONE)).isSameAs(AttributeSet.NONE);
    }

    @Test
    void theNearestClassWins() {
        Policies policies = policies(
                new Showing<Object>(() -> Attributes.of("id")) {},
                new Showing<Named>(() -> Attributes.of("name")) {},
                new Showing<Dog>(() -> Attributes.of("breed")) {});

        assertThat(sent(policies, new Puppy())).containsExactly("id", "breed");
        assertThat(sent(policies, new Animal())).containsExactly("id", "name");
        assertThat(sent(policies, new Cat())).containsExactly("id", "name", "lives");
        assertThat(policies.queryable(models.live("Cat"), ANYONE)).hasToString("[id, lives]");
    }

    @Test
    void theDefaultPolicyJudgesOnlyLiveModelsWithNoOtherRule() {
        Policies policies = policies(new Showing<Object>(() -> Attributes.allBut("chip", "town", "categories")) {});

        assertThat(sent(policies, new Keeper())).containsExactly("id", "favourite_id", "name");
        assertThat(sent(policies, new Cat())).containsExactly("id", "name", "lives");
        assertThat(sent(policies, new Town())).isEmpty();
    }

    @Test
    void aPolicyMayNameAttributesOfSubclassesAndEqualAnswersAreOneSet() {
        Policies policies = policies(new Showing<Animal>(() -> Attributes.of("name", "breed")) {});

        assertThat(sent(policies, new Animal())).containsExactly("id", "name");
        assertThat(policies.visible(new Dog(), ANYONE)).isSameAs(policies.visible(new Puppy(), ANYONE));
        assertThat(policies.visible(new Dog(), ANYONE)
                        .contains(models.live("Keeper").id()))
                .isFalse();
    }

    @Test
    void allDoesNotReachATransientAttributeAndNamingItDoesNotSendIt() {
        Model keeper = models.live("Keeper");
        AttributeSet all = policies(new Showing<Keeper>(Attributes::all) {}).visible(new Keeper(), ANYONE);

        assertThat(all.contains(keeper.attribute("password"))).isFalse();
        assertThat(all.contains(keeper.attribute("animals"))).isTrue();
        assertThat(sent(policies(new Showing<Keeper>(() -> Attributes.of("password")) {}), new Keeper()))
                .containsExactly("id");
    }

    @Test
    void aKeyColumnAndItsAssociationAreShownAndHiddenTogether() {
        assertThat(sent(policies(new Showing<Animal>(() -> Attributes.of("keeperId")) {}), new Animal()))
                .containsExactly("id", "keeper_id");
        assertThat(policies(new Showing<Animal>(() -> Attributes.allBut("keeper")) {})
                        .visible(new Animal(), ANYONE))
                .hasToString("[id, categories, chip, name]");
    }

    @Test
    void filterOnlyIsInherited() {
        assertThat(policies().filterOnly(models.live("Cat"))).hasToString("[chip]");
    }

    @Test
    void aPathDependsOnEachOfItsStepsAndHasThemCaptured() {
        Policies policies = policies(new Depending<Animal>(Dependency.on("keeper.town")) {});

        assertThat(policies.dependencies())
                .extracting(each -> each.dependent() + " " + each.on() + " " + each.path())
                .containsExactly("Animal Keeper [Animal.keeper]", "Animal Town [Animal.keeper, Keeper.town]");
        assertThat(policies.isCaptured(models.of(Town.class))).isTrue();
        assertThat(policies.isCaptured(models.of(Category.class))).isFalse();
        assertThat(policies(new Depending<Dog>(Dependency.on(Category.class)) {})
                        .isCaptured(models.of(Category.class)))
                .isTrue();
    }

    static class Misspelt implements RecordPolicy<Keeper> {
        static final Attributes PUBLIC = Attributes.of("nmae");
        final Map<String, Attributes> byRole = Map.of("admin", Attributes.allBut("town_id"));
    }

    @Test
    void everyMistakeIsReportedAtOnceWithItsFix() {
        assertThatThrownBy(() -> policies(
                        new Misspelt(),
                        new Depending<Dog>(Dependency.on("keeper.twon"), Dependency.on(String.class)) {},
                        new Depending<Puppy>() {},
                        new Depending<Puppy>() {},
                        new Depending<Town>() {},
                        new Depending<Cat>() {}))
                .isInstanceOf(Mistakes.Found.class)
                .hasMessageContaining(
                        "Misspelt names \"nmae\", which is not a persistent attribute of Keeper. Did you mean \"name\"?")
                .hasMessageContaining("Use the Java name, \"town\".")
                .hasMessageContaining("but Keeper has no association \"twon\". Did you mean \"town\"?")
                .hasMessageContaining("depends on java.lang.String, which is not an entity")
                .hasMessageContaining("Puppy has two policies")
                .hasMessageContaining("which is not a live model. Add @LiveRecord to Town")
                .hasMessageContaining("Remove visible and queryable from the annotation");
    }

    @Entity(name = "Listed")
    @LiveRecord(visible = "titel", queryable = "tilte", filterOnly = "ttile")
    public static class Listed {
        @Id
        long id;

        String title;
    }

    @Test
    void theListsOfAnAnnotationAreChecked() {
        try (Unit unit = new Unit(Jpa.HIBERNATE, Listed.class)) {
            assertThatThrownBy(() -> Policies.of(unit.models(), List.of()))
                    .hasMessageContainingAll(
                            "@LiveRecord on", "\"titel\"", "\"tilte\"", "\"ttile\"", "Did you mean \"title\"?");
        }
    }

    @Test
    void queryableAttributesAreAskedForEachRoleAndAPolicyThatCannotAnswerPasses() {
        Policies policies = policies(new RecordPolicy<Keeper>() {
            @Override
            public Attributes queryableAttributes(Viewer viewer) {
                return viewer.hasRole("admin") ? Attributes.of("nmae") : Attributes.none();
            }
        });

        AnswerCheck.run(policies, Set.of());
        assertThatThrownBy(() -> AnswerCheck.run(policies, Set.of("admin"))).hasMessageContaining("\"nmae\"");
    }

    @Test
    void aNameThatShowsOnlyLaterThrows() {
        Policies policies = policies(new Showing<Keeper>(() -> Attributes.of("name", "nmae")) {});

        assertThatThrownBy(() -> policies.visible(new Keeper(), ANYONE)).isInstanceOf(Mistakes.Found.class);
    }

    static class Scoped implements RecordPolicy<Animal> {
        @NamedScope("fed")
        public Where fedSince(LocalDate day, Viewer viewer, List<Long> keepers) {
            return Where.of("day", day).and("viewer", viewer).and("keepers", keepers);
        }
    }

    @Test
    void aScopeGetsItsArgumentsConverted() {
        assertThat(scope("fed", "[\"2026-03-08\", [1, \"2\"]]"))
                .isEqualTo(new Scoped().fedSince(LocalDate.of(2026, 3, 8), ANYONE, List.of(1L, 2L)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            fedSince | []                    | Dog has no scope "fedSince". Did you mean "fed"?
            toString | []                    | Dog has no scope "toString". Did you mean "fed"?
            fed      | ["2026-03-08"]        | The scope "fed" takes 2 arguments, not 1.
            fed      | [null, []]            | Argument 1 of the scope "fed" must be written like 2026-03-08.
            fed      | ["2026-03-08", ["x"]] | Argument 2 of the scope "fed" must be a list in which each element is a whole number of 64 bits.
            """)
    void aScopeRefusesClearly(String name, String arguments, String message) {
        assertThatThrownBy(() -> scope(name, arguments))
                .isInstanceOf(Refusal.class)
                .hasMessage(message);
    }

    static class BadScopes extends Scoped {
        @NamedScope
        Where hidden() {
            return Where.all();
        }

        @NamedScope
        public Where fed(Keeper keeper) {
            return Where.of("keeper_id_eq", keeper.id);
        }
    }

    @Test
    void badScopesAreMistakes() {
        assertThatThrownBy(() -> policies(new BadScopes()))
                .hasMessageContainingAll(
                        "hidden must be public and return Where",
                        "Keeper, which a client cannot send",
                        "two scopes called \"fed\"");
    }

    private static Where scope(String name, String arguments) {
        JsonArray given = Json.createReader(new StringReader(arguments)).readArray();
        return policies(new Scoped()).namedScope(models.live("Dog"), name, given, ANYONE);
    }

    private static Policies policies(RecordPolicy<?>... policies) {
        return Policies.of(models, List.of(policies));
    }

    private static List<String> sent(Policies policies, Object entity) {
        return policies.visible(entity, ANYONE).travelling().stream()
                .map(Attribute::wireName)
                .toList();
    }
}
