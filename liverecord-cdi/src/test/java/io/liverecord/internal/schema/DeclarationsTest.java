package io.liverecord.internal.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.Attributes;
import io.liverecord.NamedScope;
import io.liverecord.RecordPolicy;
import io.liverecord.TypeGenerator;
import io.liverecord.Viewer;
import io.liverecord.Where;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.model.Unit;
import io.liverecord.internal.model.Unit.Jpa;
import io.liverecord.internal.model.fixture.Keys;
import io.liverecord.internal.model.fixture.Names;
import io.liverecord.internal.model.fixture.Values;
import io.liverecord.internal.model.fixture.Zoo;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DeclarationsTest {
    private static final Settings SNAKE_CASE = Settings.of(Map.of("liverecord.naming", "snake_case"));

    @ParameterizedTest
    @EnumSource(Jpa.class)
    void annotationsAloneGiveWhatTheProviderGives(Jpa provider) {
        Class<?>[] classes = Stream.of(Values.classes(), Keys.classes(), Zoo.classes(), new Class<?>[] {
                    Names.ByField.class, Names.ByGetter.class
                })
                .flatMap(Arrays::stream)
                .toArray(Class<?>[]::new);
        try (Unit unit = new Unit(provider, classes)) {
            assertThat(Declarations.of(Models.ofAnnotated(List.of(classes), SNAKE_CASE)))
                    .isEqualTo(Declarations.of(unit.snakeCaseModels()));
        }
    }

    @Test
    void valuesHaveTheirTypesOnTheWire() {
        assertThat(Declarations.of(Models.ofAnnotated(List.of(Values.classes()), SNAKE_CASE)))
                .contains(
                        "\"colour\": \"RED\" | \"GREEN\" | null\n",
                        "\"price\": string | null\n",
                        "\"ratio\": number\n",
                        "\"adapted\": string | null\n",
                        "\"scores\": { [key: string]: number }\n",
                        "\"points\": { \"x\": number | null }[]\n",
                        "\"home\": { \"point\": { \"x\": number | null } | null; \"rent\": unknown; \"street_name\": string | null } | null\n");
    }

    @Test
    void theCommandFindsEntitiesAndTheNamingSetting(@TempDir Path build) throws IOException {
        copy(Zoo.Animal.class, build);
        copy(Zoo.Dog.class, build);
        copy(Names.ByField.class, build);
        Files.createDirectories(build.resolve("META-INF"));
        Files.writeString(build.resolve("META-INF/microprofile-config.properties"), "liverecord.naming=snake_case");
        Path file = build.resolve("types/models.d.ts");

        TypeGenerator.main(new String[] {file.toString(), build.toString()});

        assertThat(Files.readString(file))
                .contains("\"image_url\"")
                .doesNotContain("password", "\"town\"")
                .contains("""
                    "Animal": {
                      attributes: {
                        "id": number
                        "category_ids": number[]
                        "chip": string | null
                        "keeper_id": number | null
                        "name": string | null
                        "breed"?: string | null
                      }
                      associations: {
                        "keeper": { model: "Keeper"; many: false }
                      }
                    }
                """);
    }

    public interface SharedScopes {
        @NamedScope("recent")
        default Where latest() {
            return Where.all();
        }
    }

    public static class AnimalPolicy implements RecordPolicy<Zoo.Animal>, SharedScopes {
        @Override
        public Attributes visibleAttributes(Zoo.Animal animal, Viewer viewer) {
            return Attributes.all();
        }

        @NamedScope
        public Where named(String name) {
            return Where.of("name_eq", name);
        }
    }

    @Test
    void scopesAreDeclaredOnlyForAModelWhosePolicyWasFound(@TempDir Path build) throws IOException {
        copy(Zoo.Animal.class, build);
        copy(Names.ByField.class, build);
        assertThat(CompiledEntities.declarations(List.of(build))).doesNotContain("scopes");

        copy(AnimalPolicy.class, build);
        assertThat(CompiledEntities.declarations(List.of(build)))
                .containsOnlyOnce("scopes")
                .contains("      scopes: \"named\" | \"recent\"\n");
    }

    @Test
    void theCommandSaysWhatIsMissing(@TempDir Path empty) {
        String file = empty.resolve("models.d.ts").toString();

        assertThatThrownBy(() -> TypeGenerator.main(new String[0])).hasMessageStartingWith("Usage:");
        assertThatThrownBy(() -> TypeGenerator.main(new String[] {file, empty.toString()}))
                .hasMessageContaining("has @LiveRecord");
        assertThatThrownBy(() -> TypeGenerator.main(new String[] {file, file}))
                .hasMessageContaining("neither a folder");
    }

    private static void copy(Class<?> type, Path root) throws IOException {
        String name = type.getName().replace('.', '/') + ".class";
        Files.createDirectories(root.resolve(name).getParent());
        try (InputStream in = type.getClassLoader().getResourceAsStream(name)) {
            Files.copy(in, root.resolve(name));
        }
    }
}
