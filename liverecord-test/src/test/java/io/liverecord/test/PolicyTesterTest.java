package io.liverecord.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import io.liverecord.LiveRecord;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import io.liverecord.Where;
import jakarta.annotation.security.DeclareRoles;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import java.util.List;
import org.junit.jupiter.api.Test;

class PolicyTesterTest {
    private final PolicyTester tester = PolicyTester.of(new FolderPolicy());

    @Entity
    @LiveRecord
    static class Folder {
        @Id
        Long id;

        String name = "Plans";
        String secret;

        @ManyToMany
        List<Member> members;

        Folder(Member... members) {
            this.members = List.of(members);
        }
    }

    @Entity
    @LiveRecord(visible = "name")
    static class Member {
        @Id
        Long id;

        String name;
        boolean active;

        Member(String name, boolean active) {
            this.name = name;
            this.active = active;
        }
    }

    @Entity
    static class Ban {
        @Id
        Long id;
    }

    @DeclareRoles("admin")
    static class FolderPolicy implements RecordPolicy<Folder> {
        @Override
        public Attributes visibleAttributes(Folder folder, Viewer viewer) {
            return viewer.hasRole("admin") ? Attributes.of("name", "secret") : Attributes.of("name");
        }

        @Override
        public Where scope(Viewer viewer) {
            return viewer.isSignedIn()
                    ? Where.of("members_name_eq", viewer.name()).and("members_active_true", true)
                    : Where.none();
        }

        @Override
        public List<Dependency> dependsOn() {
            return List.of(Dependency.on(Ban.class));
        }
    }

    @Test
    void aViewerSeesWhatThePolicyGivesItsRoles() {
        Folder folder = new Folder(new Member("ann", true));

        assertThat(tester.visibleAttributes(folder, tester.viewer("ann"))).containsExactly("id", "name");
        assertThat(tester.visibleAttributes(folder, tester.viewer("ann", "admin")))
                .containsExactly("id", "name", "secret");
    }

    @Test
    void theScopeHidesUnlessOneRelatedRowMeetsAllItsConditions() {
        Folder folder = new Folder(new Member("ann", false), new Member("bob", true));

        assertThat(tester.visibleAttributes(folder, tester.viewer("bob"))).isNotEmpty();
        assertThat(tester.visibleAttributes(folder, tester.viewer("ann"))).isEmpty();
        assertThat(tester.visibleAttributes(folder, tester.anonymous())).isEmpty();
        assertThat(tester.visibleAttributes(new Folder(), tester.viewer("bob"))).isEmpty();
        assertThat(tester.matches(new Folder(), Where.of("members_name_null", true)))
                .isTrue();
    }

    @Test
    void aPolicyWhoseScopeDecidesMayHideNothingInsideIt() {
        class HidingPolicy extends FolderPolicy {
            @Override
            public Attributes visibleAttributes(Folder folder, Viewer viewer) {
                return viewer.is("ann") ? Attributes.of("name") : Attributes.none();
            }
        }
        class PromisingPolicy extends HidingPolicy {
            @Override
            public Attributes visibleInScope(Viewer viewer) {
                return Attributes.of("name");
            }
        }
        PolicyTester promising = PolicyTester.of(new PromisingPolicy());
        Folder folder = new Folder(new Member("ann", true), new Member("bob", true));

        assertThat(promising.visibleAttributes(folder, tester.viewer("ann"))).containsExactly("id", "name");
        assertThat(promising.visibleAttributes(folder, tester.viewer("eve"))).isEmpty();
        assertThatThrownBy(() -> promising.visibleAttributes(folder, tester.viewer("bob")))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("PromisingPolicy", "[id, name] in visibleInScope", "this Folder");
        assertThat(PolicyTester.of(new HidingPolicy()).visibleAttributes(folder, tester.viewer("bob")))
                .isEmpty();
    }

    @Test
    void whatOnlyADatabaseKnowsIsAnErrorUnlessItDoesNotMatter() {
        Where ordered = Where.of("name_gt", "m");

        assertThatThrownBy(() -> tester.matches(new Folder(), ordered)).hasMessageContaining("Only the database");
        assertThat(tester.matches(new Folder(), ordered.or(Where.of("name_eq", "Plans"))))
                .isTrue();
        assertThat(tester.matches(new Folder(), ordered.and("name_eq", "Other")))
                .isFalse();
    }

    @Test
    void anAnnotationIsAPolicyToo() {
        assertThat(PolicyTester.of().visibleAttributes(new Member("ann", true), tester.anonymous()))
                .containsExactly("id", "name");
        assertThat(tester.visibleAttributes(new Ban(), tester.anonymous())).isEmpty();
    }

    @Test
    void rolesMustBeDeclared() {
        assertThat(tester.viewer("ann", "auditor").hasRole("auditor")).isTrue();
        assertThat(tester.withRoles("editor").anonymous().hasRole("editor")).isFalse();
        assertThatThrownBy(() -> tester.anonymous().hasRole("editor")).hasMessageContaining("never declared");
        assertThatThrownBy(() -> tester.viewer("ann", "amdin")).hasMessageContaining("Did you mean \"admin\"?");
    }

    @Test
    void whatWouldFailADeploymentFailsTheQuestion() {
        PolicyTester misspelt = PolicyTester.of(new FolderPolicy() {
            @Override
            public Attributes queryableAttributes(Viewer viewer) {
                return Attributes.of("nmae");
            }
        });

        assertThatThrownBy(() -> misspelt.visibleAttributes(new Folder(), misspelt.anonymous()))
                .hasMessageContaining("nmae");
        assertThatThrownBy(() -> tester.visibleAttributes("text", tester.anonymous()))
                .hasMessageContaining("has no @Entity");
    }
}
