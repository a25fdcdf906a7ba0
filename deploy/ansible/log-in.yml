# The first steps of both playbooks. They need no sudo.
- name: Log in
  become: false
  ansible.builtin.raw: command -v sudo.ws || true
  register: classic_sudo
  changed_when: false

# Ubuntu keeps it beside sudo-rs, whose password prompt Ansible does not recognize.
- name: Prefer the classic sudo
  ansible.builtin.set_fact:
    ansible_become_exe: sudo.ws
  when: classic_sudo.stdout is search('/sudo.ws')
