package io.liverecord.sample.accounts;

import jakarta.annotation.security.DeclareRoles;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.security.enterprise.credential.Credential;
import jakarta.security.enterprise.credential.UsernamePasswordCredential;
import jakarta.security.enterprise.identitystore.CredentialValidationResult;
import jakarta.security.enterprise.identitystore.IdentityStore;
import java.util.List;
import java.util.Set;

/** Three accounts for trying things out. Each one's password is its name. */
@ApplicationScoped
@DeclareRoles("admin")
public class Accounts implements IdentityStore {
    public static final List<String> NAMES = List.of("owner", "reader", "admin");

    @Override
    public CredentialValidationResult validate(Credential credential) {
        if (credential instanceof UsernamePasswordCredential given) {
            String name = given.getCaller();
            if (NAMES.contains(name) && given.compareTo(name, name)) {
                return new CredentialValidationResult(name, name.equals("admin") ? Set.of("admin") : Set.of());
            }
        }
        return CredentialValidationResult.INVALID_RESULT;
    }
}
